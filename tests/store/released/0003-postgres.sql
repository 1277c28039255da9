SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE public.alembic_version (
    version_num character varying(32) NOT NULL
);
CREATE TABLE public.api_keys (
    id text NOT NULL,
    name text NOT NULL,
    access text NOT NULL,
    sha256 text NOT NULL,
    created_at timestamp with time zone NOT NULL,
    revoked_at timestamp with time zone
);
CREATE TABLE public.batches (
    id text NOT NULL,
    request json NOT NULL,
    refused json NOT NULL,
    created_at timestamp with time zone NOT NULL,
    created_by text
);
CREATE TABLE public.counters (
    name text NOT NULL,
    value bigint NOT NULL
);
CREATE TABLE public.datasets (
    id integer NOT NULL,
    kind text NOT NULL,
    name text NOT NULL,
    revision integer NOT NULL
);
CREATE SEQUENCE public.datasets_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.datasets_id_seq OWNED BY public.datasets.id;
CREATE TABLE public.idempotency_keys (
    owner text NOT NULL,
    key text NOT NULL,
    request_sha256 text NOT NULL,
    resource_id text NOT NULL
);
CREATE TABLE public.issued_forecasts (
    stock_id text NOT NULL,
    year integer NOT NULL,
    job_id text NOT NULL,
    note text,
    issued_at timestamp with time zone NOT NULL,
    issued_by text
);
CREATE TABLE public.issued_totals (
    region text NOT NULL,
    year integer NOT NULL,
    job_id text NOT NULL,
    note text,
    issued_at timestamp with time zone NOT NULL,
    issued_by text
);
CREATE TABLE public.jobs (
    number bigint NOT NULL,
    id text NOT NULL,
    kind text NOT NULL,
    stock_id text,
    batch_id text,
    year integer,
    request json NOT NULL,
    stocks json NOT NULL,
    status text NOT NULL,
    progress double precision NOT NULL,
    error json,
    priority integer NOT NULL,
    attempts integer NOT NULL,
    lease text,
    lease_until double precision,
    deliveries integer NOT NULL,
    deliver_at double precision NOT NULL,
    created_at timestamp with time zone NOT NULL,
    created_by text,
    started_at timestamp with time zone,
    finished_at timestamp with time zone,
    finish_order bigint
);
CREATE SEQUENCE public.jobs_number_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.jobs_number_seq OWNED BY public.jobs.number;
CREATE TABLE public.method_inputs (
    stock_id text NOT NULL,
    series text NOT NULL
);
CREATE TABLE public.methods (
    stock_id text NOT NULL,
    method json NOT NULL,
    first_change_at double precision,
    last_change_at double precision,
    refresh_job_id text,
    refresh_error json
);
CREATE TABLE public.observations (
    id bigint NOT NULL,
    dataset_id integer NOT NULL,
    series text NOT NULL,
    year integer NOT NULL,
    date date,
    age text,
    value double precision NOT NULL,
    se double precision,
    added_in integer NOT NULL,
    removed_in integer,
    confirmed boolean DEFAULT false NOT NULL
);
CREATE SEQUENCE public.observations_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.observations_id_seq OWNED BY public.observations.id;
CREATE TABLE public.result_checks (
    job_id text NOT NULL,
    "position" integer NOT NULL,
    stock text,
    code text NOT NULL,
    series text NOT NULL,
    year integer NOT NULL,
    age text,
    message text NOT NULL
);
CREATE TABLE public.result_intervals (
    job_id text NOT NULL,
    "position" integer NOT NULL,
    level double precision NOT NULL,
    lower double precision NOT NULL,
    upper double precision NOT NULL
);
CREATE TABLE public.result_models (
    job_id text NOT NULL,
    "position" integer NOT NULL,
    model text NOT NULL,
    label text NOT NULL,
    rank integer,
    point double precision NOT NULL,
    years_scored integer NOT NULL,
    mape double precision,
    mean_abs_log_error double precision
);
CREATE TABLE public.result_probabilities (
    job_id text NOT NULL,
    "position" integer NOT NULL,
    name text,
    threshold double precision NOT NULL,
    above double precision NOT NULL,
    below double precision NOT NULL,
    ages text
);
CREATE TABLE public.result_stocks (
    job_id text NOT NULL,
    "position" integer NOT NULL,
    stock text NOT NULL,
    species text,
    model text,
    point double precision NOT NULL,
    median double precision NOT NULL
);
CREATE TABLE public.result_summaries (
    job_id text NOT NULL,
    model text NOT NULL,
    target text NOT NULL,
    ages text,
    revision integer,
    point double precision NOT NULL,
    point_statistic text NOT NULL,
    mean double precision NOT NULL,
    median double precision NOT NULL,
    sd double precision NOT NULL,
    warning_count integer NOT NULL,
    measure text,
    check_count integer,
    region text,
    inseason_date date
);
CREATE TABLE public.results (
    job_id text NOT NULL,
    body text NOT NULL,
    distribution json,
    goal_distribution json
);
CREATE TABLE public.revisions (
    dataset_id integer NOT NULL,
    series text NOT NULL,
    revision integer NOT NULL,
    source text NOT NULL,
    created_at timestamp with time zone NOT NULL,
    created_by text
);
CREATE TABLE public.stocks (
    id text NOT NULL,
    dataset_id integer NOT NULL,
    name text NOT NULL,
    species text,
    region text,
    targets json NOT NULL,
    measure text DEFAULT 'run'::text NOT NULL,
    check_count integer,
    checked_revision integer
);
CREATE VIEW public.v_checks AS
 SELECT j.id AS forecast_id,
    COALESCE(r.stock, j.stock_id) AS stock,
    r.code,
    r.series,
    r.year,
    r.age,
    r.message
   FROM (public.jobs j
     JOIN public.result_checks r ON ((r.job_id = j.id)));
CREATE VIEW public.v_comparisons AS
 SELECT j.id AS comparison_id,
    j.stock_id AS stock,
    j.year,
    r.model,
    r.label,
    r.rank,
    r.point,
    r.years_scored,
    r.mape,
    r.mean_abs_log_error,
    j.finished_at
   FROM (public.jobs j
     JOIN public.result_models r ON ((r.job_id = j.id)));
CREATE VIEW public.v_forecasts AS
 SELECT j.id AS forecast_id,
    j.kind,
    j.stock_id AS stock,
    j.year,
    s.model,
    s.target,
    s.ages,
    s.revision,
    s.point,
    s.point_statistic,
    s.mean,
    s.median,
    s.sd,
    s.warning_count,
    ((EXISTS ( SELECT 1
           FROM public.issued_forecasts i
          WHERE (i.job_id = j.id))) OR (EXISTS ( SELECT 1
           FROM public.issued_totals t
          WHERE (t.job_id = j.id)))) AS issued,
    j.finished_at,
    j.finish_order,
    s.measure,
    s.check_count,
    s.region,
    s.inseason_date,
    j.batch_id
   FROM (public.jobs j
     JOIN public.result_summaries s ON ((s.job_id = j.id)));
CREATE VIEW public.v_intervals AS
 SELECT j.id AS forecast_id,
    j.stock_id AS stock,
    j.year,
    r.level,
    r.lower,
    r.upper
   FROM (public.jobs j
     JOIN public.result_intervals r ON ((r.job_id = j.id)));
CREATE VIEW public.v_latest_forecasts AS
 SELECT j.id AS forecast_id,
    j.stock_id AS stock,
    j.year,
    s.model,
    s.ages,
    s.measure,
    s.revision,
    s.point,
    s.median,
    s.inseason_date,
    s.warning_count,
    s.check_count,
    j.finished_at
   FROM (public.jobs j
     JOIN public.result_summaries s ON ((s.job_id = j.id)))
  WHERE (j.number IN ( SELECT max(jobs.number) AS max
           FROM public.jobs
          WHERE ((jobs.kind = 'forecast'::text) AND (jobs.status = 'succeeded'::text))
          GROUP BY jobs.stock_id, jobs.year));
CREATE VIEW public.v_observations AS
 SELECT
        CASE
            WHEN (d.kind = 'stock'::text) THEN d.name
            ELSE NULL::text
        END AS stock,
    o.series,
    o.year,
    o.date,
    o.age,
    o.value,
    o.se,
    o.added_in AS revision,
    o.confirmed
   FROM (public.observations o
     JOIN public.datasets d ON ((d.id = o.dataset_id)))
  WHERE (o.removed_in IS NULL);
CREATE VIEW public.v_probabilities AS
 SELECT j.id AS forecast_id,
    j.stock_id AS stock,
    j.year,
    r.name,
    r.threshold,
    r.above,
    r.below,
    r.ages
   FROM (public.jobs j
     JOIN public.result_probabilities r ON ((r.job_id = j.id)));
CREATE VIEW public.v_stocks AS
 SELECT stocks.id AS stock,
    stocks.name,
    stocks.species,
    stocks.region,
    stocks.measure
   FROM public.stocks;
CREATE VIEW public.v_total_stocks AS
 SELECT j.id AS forecast_id,
    j.year,
    r.stock,
    r.species,
    r.model,
    r.point,
    r.median
   FROM (public.jobs j
     JOIN public.result_stocks r ON ((r.job_id = j.id)));
CREATE TABLE public.workers (
    id text NOT NULL,
    host text NOT NULL,
    slots integer NOT NULL,
    alive_until double precision NOT NULL
);
ALTER TABLE ONLY public.datasets ALTER COLUMN id SET DEFAULT nextval('public.datasets_id_seq'::regclass);
ALTER TABLE ONLY public.jobs ALTER COLUMN number SET DEFAULT nextval('public.jobs_number_seq'::regclass);
ALTER TABLE ONLY public.observations ALTER COLUMN id SET DEFAULT nextval('public.observations_id_seq'::regclass);
INSERT INTO public.alembic_version VALUES ('0003');
INSERT INTO public.api_keys VALUES ('8dd6cddb', 'Director', 'read-write', '7228bbe9eb11b6e4f67846cd44e0c35161acf654d2c83518086053a848c328b5', '2026-12-24 17:42:25.271822+00', NULL);
INSERT INTO public.api_keys VALUES ('1ddc1f31', 'Dashboard', 'read-only', '296954399ea1759c05f3285af4cb79f340e53013609a7d7486e561e851efb8f5', '2026-12-24 17:42:33.351313+00', NULL);
INSERT INTO public.api_keys VALUES ('c1d7fccc', 'Former employee', 'read-write', '9598c4747266964cd6ba08e0ccab631f7fefd54702b7e4b0b051c457feebd0da', '2026-12-24 17:42:39.996599+00', '2026-12-24 17:42:45.390687+00');
INSERT INTO public.batches VALUES ('7465f1a3-9066-46ab-bee9-9b4043c9cbad', '{"stocks": null, "region": "North Arm", "levels": [0.5, 0.8, 0.9], "seed": 1, "year": null, "thresholds": [], "quantiles": [0.025, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.975]}', '[]', '2026-12-24 17:43:08.210005+00', '8dd6cddb');
INSERT INTO public.counters VALUES ('finish_order', 8);
INSERT INTO public.datasets VALUES (1, 'stock', 'taku', 2);
INSERT INTO public.datasets VALUES (2, 'covariate', 'sst', 1);
INSERT INTO public.datasets VALUES (3, 'stock', 'alder', 1);
INSERT INTO public.datasets VALUES (4, 'stock', 'birch', 1);
INSERT INTO public.issued_forecasts VALUES ('taku', 2014, '8541dddd-e974-4dca-af2d-df7399b53a23', 'To the panel', '2026-12-24 17:43:06.970602+00', '8dd6cddb');
INSERT INTO public.issued_totals VALUES ('North Arm', 2022, '63ce0421-4ee4-4bea-87e5-adeef97928e4', NULL, '2026-12-24 17:43:12.977656+00', '8dd6cddb');
INSERT INTO public.jobs VALUES (1, '8541dddd-e974-4dca-af2d-df7399b53a23', 'forecast', 'taku', NULL, 2014, '{"covariate_revisions": {}, "stock": "taku", "revision": 1, "ages": ["1.3", "1.4"], "first_year": 1995, "exclude_years": [], "levels": [0.5, 0.8, 0.9], "seed": 1, "year": 2014, "thresholds": [], "model": {"name": "sibling_linear", "target": "returns", "predictor": "previous", "common_years": false, "intercept": true, "errors": "iid", "recovery_rate": null, "covariates": []}, "quantiles": [0.025, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.975]}', '{"taku": {"name": "Taku River", "species": "chinook", "targets": {"targets": [], "escapement_goal": {"lower": 19000.0, "upper": 36000.0}, "ages": ["1.3", "1.4"]}, "measure": "run"}}', 'succeeded', 1, NULL, 0, 1, NULL, 1798134201.623956, 0, 0, '2026-12-24 17:42:59.154713+00', '8dd6cddb', '2026-12-24 17:42:59.246621+00', '2026-12-24 17:43:06.778566+00', 1);
INSERT INTO public.jobs VALUES (2, 'cc74c209-c4e0-447e-95a4-960d70ae33b1', 'forecast', 'taku', NULL, 2014, '{"covariate_revisions": {}, "stock": "taku", "revision": 1, "ages": ["1.4"], "first_year": 1995, "exclude_years": [], "levels": [0.5, 0.8, 0.9], "seed": 1, "year": 2014, "thresholds": [], "model": {"name": "naive", "target": "returns", "years": 5, "cycle": 1}, "quantiles": [0.025, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.975]}', '{"taku": {"name": "Taku River", "species": "chinook", "targets": {"targets": [], "escapement_goal": {"lower": 19000.0, "upper": 36000.0}, "ages": ["1.3", "1.4"]}, "measure": "run"}}', 'succeeded', 1, NULL, 0, 1, NULL, 1798134202.113431, 0, 0, '2026-12-24 17:43:07.079401+00', '8dd6cddb', '2026-12-24 17:43:07.111795+00', '2026-12-24 17:43:07.286113+00', 2);
INSERT INTO public.jobs VALUES (4, 'a8cc2c48-5f44-414e-ad6c-c18672191951', 'forecast', 'alder', '7465f1a3-9066-46ab-bee9-9b4043c9cbad', 2022, '{"covariate_revisions": {"sst": 1}, "stock": "alder", "revision": 1, "ages": null, "first_year": null, "exclude_years": [], "levels": [0.5, 0.8, 0.9], "seed": 1, "year": 2022, "thresholds": [], "model": {"name": "regression", "target": "returns", "covariates": [{"series": "sst", "timing": "prelagged", "offset": 0, "freshwater_age": null, "months": null}]}, "quantiles": [0.025, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.975]}', '{"alder": {"name": "Alder Creek", "species": null, "targets": {"targets": [], "escapement_goal": null, "ages": null}, "measure": "escapement"}}', 'succeeded', 1, NULL, 1, 1, NULL, 1798134203.236991, 0, 0, '2026-12-24 17:43:08.216257+00', '8dd6cddb', '2026-12-24 17:43:08.235918+00', '2026-12-24 17:43:08.335551+00', 4);
INSERT INTO public.jobs VALUES (3, 'f194602a-e708-4f07-88bd-8194eb6d8bde', 'forecast', 'taku', NULL, 2012, '{"covariate_revisions": {}, "stock": "taku", "revision": 1, "ages": ["1.3", "1.4"], "first_year": 1995, "exclude_years": [], "levels": [0.5, 0.8, 0.9], "seed": 1, "year": 2012, "thresholds": [], "model": {"name": "sibling_linear", "target": "returns", "predictor": "previous", "common_years": false, "intercept": true, "errors": "iid", "recovery_rate": null, "covariates": []}, "quantiles": [0.025, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.975]}', '{"taku": {"name": "Taku River", "species": "chinook", "targets": {"targets": [], "escapement_goal": {"lower": 19000.0, "upper": 36000.0}, "ages": ["1.3", "1.4"]}, "measure": "run"}}', 'succeeded', 1, NULL, 0, 1, NULL, 1798134202.520591, 0, 0, '2026-12-24 17:43:07.457585+00', '8dd6cddb', '2026-12-24 17:43:07.519185+00', '2026-12-24 17:43:07.674726+00', 3);
INSERT INTO public.jobs VALUES (5, 'd0862bb9-9a14-47bb-a07e-9650895a2b7b', 'forecast', 'birch', '7465f1a3-9066-46ab-bee9-9b4043c9cbad', 2022, '{"covariate_revisions": {}, "stock": "birch", "revision": 1, "ages": null, "first_year": null, "exclude_years": [], "levels": [0.5, 0.8, 0.9], "seed": 1, "year": 2022, "thresholds": [], "model": {"name": "naive", "target": "returns", "years": 5, "cycle": 1}, "quantiles": [0.025, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.975]}', '{"birch": {"name": "Birch Creek", "species": null, "targets": {"targets": [], "escapement_goal": null, "ages": null}, "measure": "escapement"}}', 'succeeded', 1, NULL, 1, 1, NULL, 1798134203.3693, 0, 0, '2026-12-24 17:43:08.216257+00', '8dd6cddb', '2026-12-24 17:43:08.368297+00', '2026-12-24 17:43:08.434517+00', 5);
INSERT INTO public.jobs VALUES (6, '63ce0421-4ee4-4bea-87e5-adeef97928e4', 'regional_forecast', NULL, NULL, 2022, '{"stocks": ["alder", "birch"], "region": null, "covariate_revisions": {"sst": 1}, "levels": [0.5, 0.8, 0.9], "seed": 1, "year": 2022, "thresholds": [], "quantiles": [0.025, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.975], "name": "North Arm", "stock_methods": {"alder": {"ages": null, "first_year": null, "exclude_years": [], "model": {"name": "regression", "target": "returns", "covariates": [{"series": "sst", "timing": "prelagged", "offset": 0, "freshwater_age": null, "months": null}]}}, "birch": {"ages": null, "first_year": null, "exclude_years": [], "model": {"name": "naive", "target": "returns", "years": 5, "cycle": 1}}}, "revisions": {"alder": 1, "birch": 1}}', '{"alder": {"name": "Alder Creek", "species": null, "targets": {"targets": [], "escapement_goal": null, "ages": null}, "measure": "escapement"}, "birch": {"name": "Birch Creek", "species": null, "targets": {"targets": [], "escapement_goal": null, "ages": null}, "measure": "escapement"}}', 'succeeded', 1, NULL, 0, 1, NULL, 1798134207.557888, 0, 0, '2026-12-24 17:43:08.699385+00', '8dd6cddb', '2026-12-24 17:43:08.727636+00', '2026-12-24 17:43:12.797796+00', 6);
INSERT INTO public.jobs VALUES (7, 'cafd9cf1-3cea-4464-bce8-7cbf7cc484cd', 'hindcast', 'birch', NULL, NULL, '{"covariate_revisions": {}, "stock": "birch", "revision": 1, "ages": null, "first_year": null, "exclude_years": [], "levels": [0.5, 0.8, 0.9], "seed": 1, "models": [{"name": "naive", "target": "returns", "years": 5, "cycle": 1}], "columbia": null, "scheme": "expanding", "windows": [], "years": [2020, 2021], "rank_by": "mean_abs_log_error"}', '{"birch": {"name": "Birch Creek", "species": null, "targets": {"targets": [], "escapement_goal": null, "ages": null}, "measure": "escapement"}}', 'succeeded', 1, NULL, 0, 1, NULL, 1798134208.097526, 0, 0, '2026-12-24 17:43:13.056393+00', '8dd6cddb', '2026-12-24 17:43:13.095096+00', '2026-12-24 17:43:13.201739+00', 7);
INSERT INTO public.jobs VALUES (8, 'f0a859c2-e46b-46e4-9c5a-9660a442e9bd', 'comparison', 'birch', NULL, 2022, '{"covariate_revisions": {}, "stock": "birch", "revision": 1, "ages": null, "first_year": null, "exclude_years": [], "levels": [0.5, 0.8, 0.9], "seed": 1, "year": 2022, "thresholds": [], "models": [{"name": "naive", "target": "returns", "years": 5, "cycle": 1}], "covariates": [], "also": null, "rank_by": "mean_abs_log_error"}', '{"birch": {"name": "Birch Creek", "species": null, "targets": {"targets": [], "escapement_goal": null, "ages": null}, "measure": "escapement"}}', 'succeeded', 1, NULL, 0, 1, NULL, 1798134208.34655, 0, 0, '2026-12-24 17:43:13.312683+00', '8dd6cddb', '2026-12-24 17:43:13.345179+00', '2026-12-24 17:43:13.507062+00', 8);
INSERT INTO public.jobs VALUES (9, '6f3c9c33-f44c-4a72-8fd1-a3d488bccb0e', 'forecast', 'birch', NULL, 2020, '{"covariate_revisions": {}, "stock": "birch", "revision": 1, "ages": null, "first_year": null, "exclude_years": [], "levels": [0.5, 0.8, 0.9], "seed": 1, "year": 2020, "thresholds": [], "model": {"name": "naive", "target": "returns", "years": 5, "cycle": 1}, "quantiles": [0.025, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.975]}', '{"birch": {"name": "Birch Creek", "species": null, "targets": {"targets": [], "escapement_goal": null, "ages": null}, "measure": "escapement"}}', 'queued', 0, NULL, 0, 0, NULL, NULL, 0, 0, '2026-12-24 17:43:24.437574+00', '8dd6cddb', NULL, NULL, NULL);
INSERT INTO public.method_inputs VALUES ('alder', 'returns');
INSERT INTO public.method_inputs VALUES ('alder', 'sst');
INSERT INTO public.methods VALUES ('taku', '{"ages": ["1.3", "1.4"], "first_year": 1995, "exclude_years": [], "model": {"name": "sibling_linear", "target": "returns", "predictor": "previous", "common_years": false, "intercept": true, "errors": "iid", "recovery_rate": null, "covariates": []}, "refresh": false}', NULL, NULL, NULL, NULL);
INSERT INTO public.methods VALUES ('alder', '{"ages": null, "first_year": null, "exclude_years": [], "model": {"name": "regression", "target": "returns", "covariates": [{"series": "sst", "timing": "prelagged", "offset": 0, "freshwater_age": null, "months": null}]}, "refresh": true}', NULL, NULL, NULL, NULL);
INSERT INTO public.methods VALUES ('birch', '{"ages": null, "first_year": null, "exclude_years": [], "model": {"name": "naive", "target": "returns", "years": 5, "cycle": 1}, "refresh": false}', NULL, NULL, NULL, NULL);
INSERT INTO public.observations VALUES (1, 1, 'returns', 1995, NULL, '1.2', 34471, 3870, 1, NULL, false);
INSERT INTO public.observations VALUES (2, 1, 'returns', 1995, NULL, '1.3', 16559, 2001, 1, NULL, false);
INSERT INTO public.observations VALUES (3, 1, 'returns', 1995, NULL, '1.4', 22105, 2610, 1, NULL, false);
INSERT INTO public.observations VALUES (4, 1, 'returns', 1995, NULL, '1.5', 753, 180, 1, NULL, false);
INSERT INTO public.observations VALUES (5, 1, 'returns', 1996, NULL, '1.2', 8685, 1230, 1, NULL, false);
INSERT INTO public.observations VALUES (6, 1, 'returns', 1996, NULL, '1.3', 79109, 7721, 1, NULL, false);
INSERT INTO public.observations VALUES (7, 1, 'returns', 1996, NULL, '1.4', 10969, 1324, 1, NULL, false);
INSERT INTO public.observations VALUES (8, 1, 'returns', 1996, NULL, '1.5', 214, 89, 1, NULL, false);
INSERT INTO public.observations VALUES (9, 1, 'returns', 1997, NULL, '1.2', 2880, 641, 1, NULL, false);
INSERT INTO public.observations VALUES (10, 1, 'returns', 1997, NULL, '1.3', 47381, 6605, 1, NULL, false);
INSERT INTO public.observations VALUES (11, 1, 'returns', 1997, NULL, '1.4', 78242, 11128, 1, NULL, false);
INSERT INTO public.observations VALUES (12, 1, 'returns', 1997, NULL, '1.5', 0, 0, 1, NULL, false);
INSERT INTO public.observations VALUES (13, 1, 'returns', 1998, NULL, '1.2', 8763, 2006, 1, NULL, false);
INSERT INTO public.observations VALUES (14, 1, 'returns', 1998, NULL, '1.3', 10156, 2902, 1, NULL, false);
INSERT INTO public.observations VALUES (15, 1, 'returns', 1998, NULL, '1.4', 22721, 7132, 1, NULL, false);
INSERT INTO public.observations VALUES (16, 1, 'returns', 1998, NULL, '1.5', 860, 271, 1, NULL, false);
INSERT INTO public.observations VALUES (17, 1, 'returns', 1999, NULL, '1.2', 12009, 1476, 1, NULL, false);
INSERT INTO public.observations VALUES (18, 1, 'returns', 1999, NULL, '1.3', 14139, 2212, 1, NULL, false);
INSERT INTO public.observations VALUES (19, 1, 'returns', 1999, NULL, '1.4', 4538, 711, 1, NULL, false);
INSERT INTO public.observations VALUES (20, 1, 'returns', 1999, NULL, '1.5', 253, 105, 1, NULL, false);
INSERT INTO public.observations VALUES (21, 1, 'returns', 2000, NULL, '1.2', 10778, 1768, 1, NULL, false);
INSERT INTO public.observations VALUES (22, 1, 'returns', 2000, NULL, '1.3', 27455, 3748, 1, NULL, false);
INSERT INTO public.observations VALUES (23, 1, 'returns', 2000, NULL, '1.4', 10300, 1484, 1, NULL, false);
INSERT INTO public.observations VALUES (24, 1, 'returns', 2000, NULL, '1.5', 104, 62, 1, NULL, false);
INSERT INTO public.observations VALUES (25, 1, 'returns', 2001, NULL, '1.2', 5918, 908, 1, NULL, false);
INSERT INTO public.observations VALUES (26, 1, 'returns', 2001, NULL, '1.3', 40142, 5192, 1, NULL, false);
INSERT INTO public.observations VALUES (27, 1, 'returns', 2001, NULL, '1.4', 10729, 1443, 1, NULL, false);
INSERT INTO public.observations VALUES (28, 1, 'returns', 2001, NULL, '1.5', 80, 30, 1, NULL, false);
INSERT INTO public.observations VALUES (29, 1, 'returns', 2002, NULL, '1.2', 8221, 1139, 1, NULL, false);
INSERT INTO public.observations VALUES (30, 1, 'returns', 2002, NULL, '1.3', 36649, 6529, 1, NULL, false);
INSERT INTO public.observations VALUES (31, 1, 'returns', 2002, NULL, '1.4', 23332, 4248, 1, NULL, false);
INSERT INTO public.observations VALUES (32, 1, 'returns', 2002, NULL, '1.5', 247, 82, 1, NULL, false);
INSERT INTO public.observations VALUES (33, 1, 'returns', 2003, NULL, '1.2', 18842, 1994, 1, NULL, false);
INSERT INTO public.observations VALUES (34, 1, 'returns', 2003, NULL, '1.3', 25388, 3984, 1, NULL, false);
INSERT INTO public.observations VALUES (35, 1, 'returns', 2003, NULL, '1.4', 15565, 2371, 1, NULL, false);
INSERT INTO public.observations VALUES (36, 1, 'returns', 2003, NULL, '1.5', 131, 57, 1, NULL, false);
INSERT INTO public.observations VALUES (37, 1, 'returns', 2004, NULL, '1.2', 27462, 2318, 1, NULL, false);
INSERT INTO public.observations VALUES (38, 1, 'returns', 2004, NULL, '1.3', 62156, 7399, 1, NULL, false);
INSERT INTO public.observations VALUES (39, 1, 'returns', 2004, NULL, '1.4', 15562, 1971, 1, NULL, false);
INSERT INTO public.observations VALUES (40, 1, 'returns', 2004, NULL, '1.5', 330, 112, 1, NULL, false);
INSERT INTO public.observations VALUES (41, 1, 'returns', 2005, NULL, '1.2', 10123, 841, 1, NULL, false);
INSERT INTO public.observations VALUES (42, 1, 'returns', 2005, NULL, '1.3', 48274, 3368, 1, NULL, false);
INSERT INTO public.observations VALUES (43, 1, 'returns', 2005, NULL, '1.4', 18654, 1312, 1, NULL, false);
INSERT INTO public.observations VALUES (44, 1, 'returns', 2005, NULL, '1.5', 194, 66, 1, NULL, false);
INSERT INTO public.observations VALUES (45, 1, 'returns', 2006, NULL, '1.2', 4363, 537, 1, NULL, false);
INSERT INTO public.observations VALUES (46, 1, 'returns', 2006, NULL, '1.3', 29536, 2690, 1, NULL, false);
INSERT INTO public.observations VALUES (47, 1, 'returns', 2006, NULL, '1.4', 31482, 2779, 1, NULL, false);
INSERT INTO public.observations VALUES (48, 1, 'returns', 2006, NULL, '1.5', 467, 100, 1, NULL, false);
INSERT INTO public.observations VALUES (49, 1, 'returns', 2007, NULL, '1.2', 8348, 1481, 1, NULL, false);
INSERT INTO public.observations VALUES (50, 1, 'returns', 2007, NULL, '1.3', 10842, 1784, 1, NULL, false);
INSERT INTO public.observations VALUES (51, 1, 'returns', 2007, NULL, '1.4', 7434, 1335, 1, NULL, false);
INSERT INTO public.observations VALUES (52, 1, 'returns', 2007, NULL, '1.5', 283, 119, 1, NULL, false);
INSERT INTO public.observations VALUES (53, 1, 'returns', 2008, NULL, '1.2', 13888, 999, 1, NULL, false);
INSERT INTO public.observations VALUES (54, 1, 'returns', 2008, NULL, '1.3', 26737, 1749, 1, NULL, false);
INSERT INTO public.observations VALUES (55, 1, 'returns', 2008, NULL, '1.4', 4851, 411, 1, NULL, false);
INSERT INTO public.observations VALUES (56, 1, 'returns', 2008, NULL, '1.5', 31, 24, 1, NULL, false);
INSERT INTO public.observations VALUES (57, 1, 'returns', 2009, NULL, '1.2', 12627, 1240, 1, NULL, false);
INSERT INTO public.observations VALUES (58, 1, 'returns', 2009, NULL, '1.3', 24175, 1761, 1, NULL, false);
INSERT INTO public.observations VALUES (59, 1, 'returns', 2009, NULL, '1.4', 9115, 650, 1, NULL, false);
INSERT INTO public.observations VALUES (60, 1, 'returns', 2009, NULL, '1.5', 114, 61, 1, NULL, false);
INSERT INTO public.observations VALUES (61, 1, 'returns', 2010, NULL, '1.2', 9098, 798, 1, NULL, false);
INSERT INTO public.observations VALUES (62, 1, 'returns', 2010, NULL, '1.3', 27123, 1847, 1, NULL, false);
INSERT INTO public.observations VALUES (63, 1, 'returns', 2010, NULL, '1.4', 6712, 494, 1, NULL, false);
INSERT INTO public.observations VALUES (64, 1, 'returns', 2010, NULL, '1.5', 488, 12, 1, NULL, false);
INSERT INTO public.observations VALUES (65, 1, 'returns', 2011, NULL, '1.2', 15216, 1680, 1, NULL, false);
INSERT INTO public.observations VALUES (66, 1, 'returns', 2011, NULL, '1.3', 27028, 2824, 1, NULL, false);
INSERT INTO public.observations VALUES (67, 1, 'returns', 2011, NULL, '1.4', 5700, 541, 1, NULL, false);
INSERT INTO public.observations VALUES (68, 1, 'returns', 2011, NULL, '1.5', 143, 18, 1, NULL, false);
INSERT INTO public.observations VALUES (69, 1, 'returns', 2012, NULL, '1.2', 5165, 836, 1, NULL, false);
INSERT INTO public.observations VALUES (70, 1, 'returns', 2012, NULL, '1.3', 18162, 1632, 1, NULL, false);
INSERT INTO public.observations VALUES (71, 1, 'returns', 2012, NULL, '1.4', 6999, 679, 1, NULL, false);
INSERT INTO public.observations VALUES (72, 1, 'returns', 2012, NULL, '1.5', 61, 44, 1, NULL, false);
INSERT INTO public.observations VALUES (74, 1, 'returns', 2013, NULL, '1.3', 16379, 1625, 1, NULL, false);
INSERT INTO public.observations VALUES (75, 1, 'returns', 2013, NULL, '1.4', 6060, 677, 1, NULL, false);
INSERT INTO public.observations VALUES (76, 1, 'returns', 2013, NULL, '1.5', 88, 45, 1, NULL, false);
INSERT INTO public.observations VALUES (73, 1, 'returns', 2013, NULL, '1.2', 5646, 835, 1, 2, false);
INSERT INTO public.observations VALUES (77, 1, 'returns', 2013, NULL, '1.2', 9000, 900, 2, NULL, true);
INSERT INTO public.observations VALUES (78, 2, 'sst', 2010, NULL, NULL, 0, NULL, 1, NULL, false);
INSERT INTO public.observations VALUES (79, 2, 'sst', 2011, NULL, NULL, 1, NULL, 1, NULL, false);
INSERT INTO public.observations VALUES (80, 2, 'sst', 2012, NULL, NULL, 2, NULL, 1, NULL, false);
INSERT INTO public.observations VALUES (81, 2, 'sst', 2013, NULL, NULL, 0.5, NULL, 1, NULL, false);
INSERT INTO public.observations VALUES (82, 2, 'sst', 2014, NULL, NULL, 1.5, NULL, 1, NULL, false);
INSERT INTO public.observations VALUES (83, 2, 'sst', 2015, NULL, NULL, 0, NULL, 1, NULL, false);
INSERT INTO public.observations VALUES (84, 2, 'sst', 2016, NULL, NULL, 1, NULL, 1, NULL, false);
INSERT INTO public.observations VALUES (85, 2, 'sst', 2017, NULL, NULL, 2, NULL, 1, NULL, false);
INSERT INTO public.observations VALUES (86, 2, 'sst', 2018, NULL, NULL, 0.5, NULL, 1, NULL, false);
INSERT INTO public.observations VALUES (87, 2, 'sst', 2019, NULL, NULL, 1.5, NULL, 1, NULL, false);
INSERT INTO public.observations VALUES (88, 2, 'sst', 2020, NULL, NULL, 0, NULL, 1, NULL, false);
INSERT INTO public.observations VALUES (89, 2, 'sst', 2021, NULL, NULL, 1, NULL, 1, NULL, false);
INSERT INTO public.observations VALUES (90, 2, 'sst', 2022, NULL, NULL, 2, NULL, 1, NULL, false);
INSERT INTO public.observations VALUES (91, 3, 'returns', 2010, NULL, NULL, 900, NULL, 1, NULL, false);
INSERT INTO public.observations VALUES (92, 3, 'returns', 2011, NULL, NULL, 1140, NULL, 1, NULL, false);
INSERT INTO public.observations VALUES (93, 3, 'returns', 2012, NULL, NULL, 1380, NULL, 1, NULL, false);
INSERT INTO public.observations VALUES (94, 3, 'returns', 2013, NULL, NULL, 960, NULL, 1, NULL, false);
INSERT INTO public.observations VALUES (95, 3, 'returns', 2014, NULL, NULL, 1200, NULL, 1, NULL, false);
INSERT INTO public.observations VALUES (96, 3, 'returns', 2015, NULL, NULL, 1440, NULL, 1, NULL, false);
INSERT INTO public.observations VALUES (97, 3, 'returns', 2016, NULL, NULL, 1020, NULL, 1, NULL, false);
INSERT INTO public.observations VALUES (98, 3, 'returns', 2017, NULL, NULL, 1260, NULL, 1, NULL, false);
INSERT INTO public.observations VALUES (99, 3, 'returns', 2018, NULL, NULL, 1500, NULL, 1, NULL, false);
INSERT INTO public.observations VALUES (100, 3, 'returns', 2019, NULL, NULL, 1080, NULL, 1, NULL, false);
INSERT INTO public.observations VALUES (101, 3, 'returns', 2020, NULL, NULL, 1320, NULL, 1, NULL, false);
INSERT INTO public.observations VALUES (102, 3, 'returns', 2021, NULL, NULL, 900, NULL, 1, NULL, false);
INSERT INTO public.observations VALUES (103, 4, 'returns', 2010, NULL, NULL, 4000, NULL, 1, NULL, false);
INSERT INTO public.observations VALUES (104, 4, 'returns', 2011, NULL, NULL, 4240, NULL, 1, NULL, false);
INSERT INTO public.observations VALUES (105, 4, 'returns', 2012, NULL, NULL, 4480, NULL, 1, NULL, false);
INSERT INTO public.observations VALUES (106, 4, 'returns', 2013, NULL, NULL, 4060, NULL, 1, NULL, false);
INSERT INTO public.observations VALUES (107, 4, 'returns', 2014, NULL, NULL, 4300, NULL, 1, NULL, false);
INSERT INTO public.observations VALUES (108, 4, 'returns', 2015, NULL, NULL, 4540, NULL, 1, NULL, false);
INSERT INTO public.observations VALUES (109, 4, 'returns', 2016, NULL, NULL, 4120, NULL, 1, NULL, false);
INSERT INTO public.observations VALUES (110, 4, 'returns', 2017, NULL, NULL, 4360, NULL, 1, NULL, false);
INSERT INTO public.observations VALUES (111, 4, 'returns', 2018, NULL, NULL, 4600, NULL, 1, NULL, false);
INSERT INTO public.observations VALUES (112, 4, 'returns', 2019, NULL, NULL, 4180, NULL, 1, NULL, false);
INSERT INTO public.observations VALUES (113, 4, 'returns', 2020, NULL, NULL, 4420, NULL, 1, NULL, false);
INSERT INTO public.observations VALUES (114, 4, 'returns', 2021, NULL, NULL, 4000, NULL, 1, NULL, false);
INSERT INTO public.result_intervals VALUES ('8541dddd-e974-4dca-af2d-df7399b53a23', 0, 0.5, 13485.25240665037, 34595.42852915762);
INSERT INTO public.result_intervals VALUES ('8541dddd-e974-4dca-af2d-df7399b53a23', 1, 0.8, 3985.3438939333937, 44095.3370418746);
INSERT INTO public.result_intervals VALUES ('8541dddd-e974-4dca-af2d-df7399b53a23', 2, 0.9, 0, 49780.64990225494);
INSERT INTO public.result_intervals VALUES ('cc74c209-c4e0-447e-95a4-960d70ae33b1', 0, 0.5, 3431.9173209457877, 8901.793295515536);
INSERT INTO public.result_intervals VALUES ('cc74c209-c4e0-447e-95a4-960d70ae33b1', 1, 0.8, 2193.206158932926, 13929.478755988283);
INSERT INTO public.result_intervals VALUES ('cc74c209-c4e0-447e-95a4-960d70ae33b1', 2, 0.9, 1650.3573739084527, 18511.27463744921);
INSERT INTO public.result_intervals VALUES ('f194602a-e708-4f07-88bd-8194eb6d8bde', 0, 0.5, 41014.92266609095, 61905.04669710575);
INSERT INTO public.result_intervals VALUES ('f194602a-e708-4f07-88bd-8194eb6d8bde', 1, 0.8, 31614.041026720686, 71305.928336476);
INSERT INTO public.result_intervals VALUES ('f194602a-e708-4f07-88bd-8194eb6d8bde', 2, 0.9, 25987.99176406948, 76931.9775991272);
INSERT INTO public.result_intervals VALUES ('a8cc2c48-5f44-414e-ad6c-c18672191951', 0, 0.5, 1018.2990861220239, 1370.9195976396272);
INSERT INTO public.result_intervals VALUES ('a8cc2c48-5f44-414e-ad6c-c18672191951', 1, 0.8, 882.752265328433, 1581.4246286910554);
INSERT INTO public.result_intervals VALUES ('a8cc2c48-5f44-414e-ad6c-c18672191951', 2, 0.9, 803.9268634916295, 1736.4840470189602);
INSERT INTO public.result_intervals VALUES ('d0862bb9-9a14-47bb-a07e-9650895a2b7b', 0, 0.5, 4145.199796517647, 4485.512137586266);
INSERT INTO public.result_intervals VALUES ('d0862bb9-9a14-47bb-a07e-9650895a2b7b', 1, 0.8, 3991.0208903998423, 4658.793955382489);
INSERT INTO public.result_intervals VALUES ('d0862bb9-9a14-47bb-a07e-9650895a2b7b', 2, 0.9, 3893.1830376940384, 4775.872035806722);
INSERT INTO public.result_intervals VALUES ('63ce0421-4ee4-4bea-87e5-adeef97928e4', 0, 0.5, 5160.389143826943, 5872.05705800829);
INSERT INTO public.result_intervals VALUES ('63ce0421-4ee4-4bea-87e5-adeef97928e4', 1, 0.8, 4860.890780352181, 6272.070099046855);
INSERT INTO public.result_intervals VALUES ('63ce0421-4ee4-4bea-87e5-adeef97928e4', 2, 0.9, 4680.189522634681, 6555.158144908161);
INSERT INTO public.result_models VALUES ('f0a859c2-e46b-46e4-9c5a-9660a442e9bd', 0, 'naive', 'naive', 1, 4312, 8, 4.698419317597038, 0.046995101232364236);
INSERT INTO public.result_stocks VALUES ('63ce0421-4ee4-4bea-87e5-adeef97928e4', 0, 'alder', NULL, 'regression(covariates=[sst])', 1181.5270514986973, 1181.5270514986973);
INSERT INTO public.result_stocks VALUES ('63ce0421-4ee4-4bea-87e5-adeef97928e4', 1, 'birch', NULL, 'naive', 4312, 4312.000000000003);
INSERT INTO public.result_summaries VALUES ('8541dddd-e974-4dca-af2d-df7399b53a23', 'sibling_linear', 'returns', '1.3 1.4', 1, 24040.340467903996, 'median', 24040.340467903996, 24040.340467903996, 15648.99697613662, 0, 'run', 0, NULL, NULL);
INSERT INTO public.result_summaries VALUES ('cc74c209-c4e0-447e-95a4-960d70ae33b1', 'naive', 'returns', '1.4', 1, 6917.2, 'mean', 6917.2, 5527.225216902135, 5469.0552982654535, 1, 'run', 0, NULL, NULL);
INSERT INTO public.result_summaries VALUES ('f194602a-e708-4f07-88bd-8194eb6d8bde', 'sibling_linear', 'returns', '1.3 1.4', 1, 51459.98468159835, 'median', 51459.98468159835, 51459.98468159835, 15485.872116619865, 0, 'run', 0, NULL, NULL);
INSERT INTO public.result_summaries VALUES ('a8cc2c48-5f44-414e-ad6c-c18672191951', 'regression', 'returns', NULL, 1, 1181.5270514986973, 'median', 1208.4939334705791, 1181.5270514986973, 259.6671608477545, 0, 'escapement', 0, NULL, NULL);
INSERT INTO public.result_summaries VALUES ('d0862bb9-9a14-47bb-a07e-9650895a2b7b', 'naive', 'returns', NULL, 1, 4312, 'mean', 4312, 4312.000000000003, 243.66258884588544, 0, 'escapement', 0, NULL, NULL);
INSERT INTO public.result_summaries VALUES ('63ce0421-4ee4-4bea-87e5-adeef97928e4', 'each_stocks_method', 'returns', NULL, NULL, 5498.663811882311, 'median', 5542.7096514265895, 5498.663811882311, 574.578390809582, 0, 'escapement', 0, 'North Arm', NULL);
INSERT INTO public.results VALUES ('8541dddd-e974-4dca-af2d-df7399b53a23', '{"year":2014,"measure":"run","point":24040.340467903996,"point_statistic":"median","mean":24040.340467903996,"median":24040.340467903996,"sd":15648.99697613662,"intervals":[{"level":0.5,"lower":13485.25240665037,"upper":34595.42852915762},{"level":0.8,"lower":3985.3438939333937,"upper":44095.3370418746},{"level":0.9,"lower":0.0,"upper":49780.64990225494}],"quantiles":[{"p":0.025,"value":0.0},{"p":0.05,"value":0.0},{"p":0.1,"value":3985.3438939333937},{"p":0.25,"value":13485.25240665037},{"p":0.5,"value":24040.340467903996},{"p":0.75,"value":34595.42852915762},{"p":0.9,"value":44095.3370418746},{"p":0.95,"value":49780.64990225494},{"p":0.975,"value":54711.81093530798}],"probabilities":[],"ages":[{"point":20267.437409549828,"median":20267.437409549828,"intervals":[{"level":0.5,"lower":11980.777677659968,"upper":28554.097141439688},{"level":0.8,"lower":3985.3438939333937,"upper":36318.34899735556},{"level":0.9,"lower":0.0,"upper":41230.87431150561}],"age":"1.3"},{"point":3772.903058354166,"median":3772.903058354166,"intervals":[{"level":0.5,"lower":0.0,"upper":10698.841669691257},{"level":0.8,"lower":0.0,"upper":17188.1550307902},{"level":0.9,"lower":0.0,"upper":21294.01310307323}],"age":"1.4"}],"goal_ages":null,"goal_answered":true,"parameters":[{"name":"intercept","age":"1.3","estimate":10172.993329133697,"se":4984.6489197970795},{"name":"slope","age":"1.3","estimate":1.7878930358512455,"se":0.3474173581357493},{"name":"sigma","age":"1.3","estimate":11484.870301292674,"se":null},{"name":"intercept","age":"1.4","estimate":-9336.318921992292,"se":4646.735235443849},{"name":"slope","age":"1.4","estimate":0.8003676647137468,"se":0.1280257431835919},{"name":"sigma","age":"1.4","estimate":9579.043999117157,"se":null}],"diagnostics":{},"warnings":[],"checks":[],"excluded_years":[],"provenance":{"version":"0.1.0","model":{"name":"sibling_linear","target":"returns","predictor":"previous","common_years":false,"intercept":true,"errors":"iid","recovery_rate":null,"covariates":[]},"seed":1,"engine":null,"stock":"taku","revision":1,"stock_revisions":{},"covariate_revisions":{}},"history":[{"year":1995,"value":38664.0},{"year":1996,"value":90078.0},{"year":1997,"value":125623.0},{"year":1998,"value":32877.0},{"year":1999,"value":18677.0},{"year":2000,"value":37755.0},{"year":2001,"value":50871.0},{"year":2002,"value":59981.0},{"year":2003,"value":40953.0},{"year":2004,"value":77718.0},{"year":2005,"value":66928.0},{"year":2006,"value":61018.0},{"year":2007,"value":18276.0},{"year":2008,"value":31588.0},{"year":2009,"value":33290.0},{"year":2010,"value":33835.0},{"year":2011,"value":32728.0},{"year":2012,"value":25161.0},{"year":2013,"value":22439.0}],"fits":[{"age":"1.3","predictor":"age 1.2 of the brood","response":"age 1.3 run","log":false,"next_x":5646.0,"statistics":{"n":18.0,"terms":2.0,"r_squared":0.623385714230346,"f_statistic":26.48378408509436,"f_p_value":0.00009756021703315662,"residual_autocorrelation":0.0709252967250974},"years":[{"year":1996,"x":34471.0,"observed":79109.0,"fitted":71803.45416796197},{"year":1997,"x":8685.0,"observed":47381.0,"fitted":25700.844345501762},{"year":1998,"x":2880.0,"observed":10156.0,"fitted":15322.125272385283},{"year":1999,"x":8763.0,"observed":14139.0,"fitted":25840.30000229816},{"year":2000,"x":12009.0,"observed":27455.0,"fitted":31643.800796671305},{"year":2001,"x":10778.0,"observed":40142.0,"fitted":29442.904469538422},{"year":2002,"x":5918.0,"observed":36649.0,"fitted":20753.744315301366},{"year":2003,"x":8221.0,"observed":25388.0,"fitted":24871.261976866786},{"year":2004,"x":18842.0,"observed":62156.0,"fitted":43860.47391064286},{"year":2005,"x":27462.0,"observed":48274.0,"fitted":59272.1118796806},{"year":2006,"x":10123.0,"observed":29536.0,"fitted":28271.834531055854},{"year":2007,"x":4363.0,"observed":10842.0,"fitted":17973.57064455268},{"year":2008,"x":8348.0,"observed":26737.0,"fitted":25098.324392419894},{"year":2009,"x":13888.0,"observed":24175.0,"fitted":35003.25181103579},{"year":2010,"x":12627.0,"observed":27123.0,"fitted":32748.718692827373},{"year":2011,"x":9098.0,"observed":27028.0,"fitted":26439.244169308327},{"year":2012,"x":15216.0,"observed":18162.0,"fitted":37377.57376264625},{"year":2013,"x":5165.0,"observed":16379.0,"fitted":19407.460859305378}]},{"age":"1.4","predictor":"age 1.3 of the brood","response":"age 1.4 run","log":false,"next_x":16379.0,"statistics":{"n":18.0,"terms":2.0,"r_squared":0.7095276259242097,"f_statistic":39.082690913061725,"f_p_value":0.000011561912481077312,"residual_autocorrelation":-0.10237638889337891},"years":[{"year":1996,"x":16559.0,"observed":10969.0,"fitted":3916.969238002641},{"year":1997,"x":79109.0,"observed":78242.0,"fitted":53979.966665847496},{"year":1998,"x":47381.0,"observed":22721.0,"fitted":28585.901399809743},{"year":1999,"x":10156.0,"observed":4538.0,"fitted":-1207.7849191594796},{"year":2000,"x":14139.0,"observed":10300.0,"fitted":1980.0794893953735},{"year":2001,"x":27455.0,"observed":10729.0,"fitted":12637.775312723626},{"year":2002,"x":40142.0,"observed":23332.0,"fitted":22792.03987494693},{"year":2003,"x":36649.0,"observed":15565.0,"fitted":19996.355622101815},{"year":2004,"x":25388.0,"observed":15562.0,"fitted":10983.415349760313},{"year":2005,"x":62156.0,"observed":18654.0,"fitted":40411.333645955354},{"year":2006,"x":48274.0,"observed":31482.0,"fitted":29300.62972439912},{"year":2007,"x":29536.0,"observed":7434.0,"fitted":14303.340422992931},{"year":2008,"x":10842.0,"observed":4851.0,"fitted":-658.732701165849},{"year":2009,"x":26737.0,"observed":9115.0,"fitted":12063.111329459154},{"year":2010,"x":24175.0,"observed":6712.0,"fitted":10012.569372462536},{"year":2011,"x":27123.0,"observed":5700.0,"fitted":12372.053248038663},{"year":2012,"x":27028.0,"observed":6999.0,"fitted":12296.018319890854},{"year":2013,"x":18162.0,"observed":6060.0,"fitted":5199.958604538777}]}],"members":[],"adjustments":[],"blend":null,"scenarios":[],"inseason":null,"region":null,"stocks":[],"sum_of_points":null,"subtotals":[],"hindcast":null}', '{"kind": "student_t", "df": null, "log": false, "mean": 24040.340467903996, "loc": 24040.340467903996, "scale": 15648.99697613662, "shift": 0.0}', NULL);
INSERT INTO public.results VALUES ('cc74c209-c4e0-447e-95a4-960d70ae33b1', '{"year":2014,"measure":"run","point":6917.2,"point_statistic":"mean","mean":6917.2,"median":5527.225216902135,"sd":5469.0552982654535,"intervals":[{"level":0.5,"lower":3431.9173209457877,"upper":8901.793295515536},{"level":0.8,"lower":2193.206158932926,"upper":13929.478755988283},{"level":0.9,"lower":1650.3573739084527,"upper":18511.27463744921}],"quantiles":[{"p":0.025,"value":1271.3673636766277},{"p":0.05,"value":1650.357373908454},{"p":0.1,"value":2193.206158932926},{"p":0.25,"value":3431.9173209457877},{"p":0.5,"value":5527.225216902135},{"p":0.75,"value":8901.793295515536},{"p":0.9,"value":13929.478755988283},{"p":0.95,"value":18511.27463744921},{"p":0.975,"value":24029.41861745737}],"probabilities":[],"ages":[{"point":6917.2,"median":5527.225216902135,"intervals":[{"level":0.5,"lower":3431.9173209457877,"upper":8901.793295515536},{"level":0.8,"lower":2193.206158932926,"upper":13929.478755988283},{"level":0.9,"lower":1650.3573739084527,"upper":18511.27463744921}],"age":"1.4"}],"goal_ages":{"point":29490.6,"median":26181.02296052213,"intervals":[{"level":0.5,"lower":18542.891735599504,"upper":36965.429827939726},{"level":0.8,"lower":13409.897387988842,"upper":51114.92977368614},{"level":0.9,"lower":10915.225286095236,"upper":62797.23462350945}],"ages":["1.3","1.4"]},"goal_answered":true,"parameters":[],"diagnostics":{},"warnings":["The stock''s targets and goal count ages 1.3, 1.4, and are answered on those alone."],"checks":[],"excluded_years":[],"provenance":{"version":"0.1.0","model":{"name":"naive","target":"returns","years":5,"cycle":1},"seed":1,"engine":null,"stock":"taku","revision":1,"stock_revisions":{},"covariate_revisions":{}},"history":[{"year":1995,"value":22105.0},{"year":1996,"value":10969.0},{"year":1997,"value":78242.0},{"year":1998,"value":22721.0},{"year":1999,"value":4538.0},{"year":2000,"value":10300.0},{"year":2001,"value":10729.0},{"year":2002,"value":23332.0},{"year":2003,"value":15565.0},{"year":2004,"value":15562.0},{"year":2005,"value":18654.0},{"year":2006,"value":31482.0},{"year":2007,"value":7434.0},{"year":2008,"value":4851.0},{"year":2009,"value":9115.0},{"year":2010,"value":6712.0},{"year":2011,"value":5700.0},{"year":2012,"value":6999.0},{"year":2013,"value":6060.0}],"fits":[],"members":[],"adjustments":[],"blend":null,"scenarios":[],"inseason":null,"region":null,"stocks":[],"sum_of_points":null,"subtotals":[],"hindcast":null}', '{"kind": "tabulated", "values": [18.493872811907625, 19.388671965696375, 20.317938631481045, 21.282612955795965, 22.283647346942864, 23.322006306217325, 24.398666255263926, 25.51461535989548, 26.670853350715703, 27.868391340882585, 29.10825164135419, 30.391467573954234, 31.71908328259822, 33.092153543015556, 34.51174357130541, 35.978928831657264, 37.49479484356908, 39.06043698888729, 40.676960318995334, 42.345479362465895, 44.06711793349515, 45.84300894142536, 47.67429420166218, 49.56212424828374, 51.507658148634476, 53.512063320190606, 55.57651534997538, 57.70219781679912, 59.89030211658833, 62.142027291063414, 64.45857986001839, 66.84117365744359, 69.29102967172983, 71.8093758901848, 74.39744714807884, 77.05648498243886, 79.78773749079146, 82.59245919505643, 85.471910910779, 88.42735962188625, 91.46007836113664, 94.57134609643704, 97.76244762317909, 101.03467346275409, 104.38931976738309, 107.82768823140658, 111.35108600915693, 114.96082563954178, 118.65822497744945, 122.44460713208916, 126.32130041236375, 130.2896382793761, 134.3509593061535, 138.50660714467585, 142.7579305002853, 147.1062831135472, 151.55302374962986, 156.09951619526177, 160.74712926332552, 165.49723680513526, 170.35121773044443, 175.3104560352261, 180.3763408372655, 185.55026641959006, 190.83363228177564, 196.22784319914734, 201.73430928990285, 207.3544460901712, 213.08967463703206, 218.94142155949655, 224.91111917747622, 231.0002056087337, 237.21012488383434, 243.54232706909355, 249.99826839753266, 256.57941140783873, 263.2872250913295, 270.1231850469293, 277.088773644148, 284.1854801940635, 291.4148011283131, 298.77824018607737, 306.27730860907104, 313.9135253445277, 321.6884172561823, 329.60351934324945, 337.6603749673979, 345.8605360877278, 354.2055635037387, 362.6970271063143, 371.3365061367065, 380.12558945354334, 389.065875807859, 398.15897412616323, 407.40650380156023, 416.81009499293145, 426.3713889322079, 436.09203823973604, 445.9737072477849, 456.01807233219506, 466.22682225222127, 476.60165849858356, 487.14429564977496, 497.8564617366621, 508.7398986154175, 519.7963623488363, 531.0276235960858, 542.4354680109445, 554.0216966485827, 565.788126380964, 577.7365903209109, 589.8689382549369, 602.1870370848962, 614.6927712785433, 627.3880433290968, 640.2747742238824, 653.3549039221708, 666.6303918422957, 680.1032173581715, 693.7753803053231, 707.6489014965387, 721.7258232472774, 736.0082099109653, 750.4981484243112, 765.1977488627809, 780.1091450063961, 795.2344949159981, 810.5759815201392, 826.1358132127899, 841.9162244620172, 857.9194764298226, 874.1478576033364, 890.6036844375701, 907.289302009917, 924.2070846866256, 941.3594368014654, 958.7487933468183, 976.3776206774153, 994.2484172269985, 1012.3637142381153, 1030.72607650536, 1049.3381031322876, 1068.2024283023252, 1087.3217220639208, 1106.698691130283, 1126.336079693987, 1146.2366702567685, 1166.4032844748583, 1186.8387840201676, 1207.5460714577011, 1228.5280911395485, 1249.7878301158228, 1271.3283190629456, 1293.1526332296596, 1315.2638934011893, 1337.665266881965, 1360.3599684973435, 1383.351261614783, 1406.64245918491, 1430.2369248029752, 1454.1380737911768, 1478.3493743023482, 1502.8743484455329, 1527.716573433983, 1552.8796827561225, 1578.3673673700268, 1604.183376922031, 1630.3315209900343, 1656.815670352128, 1683.6397582811626, 1710.8077818659349, 1738.3238033596344, 1766.1919515562531, 1794.4164231956472, 1823.0014843980218, 1851.951472128526, 1881.2707956927782, 1910.9639382641053, 1941.0354584432823, 1971.4899918516542, 2002.3322527584683, 2033.5670357433205, 2065.1992173946333, 2097.233758045101, 2129.6757035450564, 2162.530187074769, 2195.802430996712, 2229.4977487488063, 2263.621546779778, 2298.1793265277083, 2333.176686442942, 2368.6193240565362, 2404.513038095439, 2440.863730645703, 2477.6774093649615, 2514.9601897455345, 2552.7182974295206, 2590.958070577277, 2629.6859622907177, 2668.9085430929545, 2708.6325034658057, 2748.864656446703, 2789.611940286715, 2830.8814211712784, 2872.6802960053956, 2915.015895265103, 2957.895685916982, 3001.3272744076376, 3045.3184097251137, 3089.876986534154, 3135.011048387506, 3180.728791015222, 3227.0385656943668, 3273.948882701143, 3321.468414847995, 3369.606001107899, 3418.3706503284543, 3467.771545038223, 3517.818045348007, 3568.519692949778, 3619.886215216001, 3671.9275294022545, 3724.6537469562004, 3778.075177935823, 3832.2023355402366, 3887.0459407562553, 3942.6169271240697, 3998.9264456256283, 4055.985869699118, 4113.806800383451, 4172.40107159642, 4231.78075555053, 4291.958168310562, 4352.945875497159, 4414.756698140545, 4477.403718689148, 4540.900287177534, 4605.26002755854, 4670.496844204472, 4736.624928582578, 4803.658766109909, 4871.613143193166, 4940.503154459024, 5010.344210180845, 5081.152043907734, 5152.942720302169, 5225.732643192584, 5299.538563847598, 5374.377589478716, 5450.267191978582, 5527.225216902135, 5605.26989269831, 5684.41984019996, 5764.694082380377, 5846.112054384521, 5928.693613843894, 6012.459051483876, 6097.429102032925, 6183.624955443237, 6271.068268432802, 6359.781176359239, 6449.786305436036, 6541.1067853023005, 6633.7662619574, 6727.788911072481, 6823.199451690957, 6920.0231603309685, 7018.285885502687, 7118.014062654366, 7219.234729561136, 7321.975542171431, 7426.264790925825, 7532.131417564611, 7639.605032439975, 7748.715932349943, 7859.495118911578, 7971.974317491798, 8086.185996714383, 8202.163388563204, 8319.940509101512, 8439.552179828932, 8561.034049697426, 8684.42261780956, 8809.755256822178, 8937.070237080181, 9066.406751505721, 9197.804941269316, 9331.30592227013, 9466.951812453879, 9604.78575999806, 9744.85197239492, 9887.19574646444, 10031.863499329935, 10178.902800391354, 10328.36240433135, 10480.292285191988, 10634.743671560127, 10791.769082902343, 10951.42236709056, 11113.758739162275, 11278.834821360448, 11446.708684500183, 11617.439890710972, 11791.089537605738, 11967.720303929189, 12147.396496741356, 12330.184100192846, 12516.150825952545, 12705.36616534921, 12897.90144329232, 13093.829874039413, 13293.226618880439, 13496.168845812372, 13702.735791280165, 13913.008824064189, 14127.07151139647, 14345.00968739277, 14566.91152389026, 14792.867603784842, 15022.970996966418, 15257.317338954139, 15496.004912338183, 15739.13473113998, 15986.810628205925, 16239.13934575736, 16496.230629221725, 16758.197324478275, 17025.15547865554, 17297.22444462507, 17574.526989341623, 17857.18940618713, 18145.341631482817, 18439.117365340902, 18738.6541970353, 19044.09373507908, 19355.581742204646, 19673.268275451268, 19997.30783157537, 20327.859498006495, 20665.08710958525, 21009.15941132704, 21360.25022747011, 21718.538637075846, 22084.209156463738, 22457.4519287749, 22838.46292097427, 23227.44412861355, 23624.603788695404, 24030.15660099227, 24444.323958193505, 24867.334185269887, 25299.422788465414, 25740.832714344226, 26191.814619343462, 26652.627150303295, 27123.5372364694, 27604.820393487225, 28096.761039933386, 28599.652826956906, 29113.79898163045, 29639.512664643433, 30177.11734299987, 30726.947178417136, 31289.347432157414, 31864.674887061505, 32453.298287593363, 33055.59879874498, 33671.97048469657, 34302.82080817104, 34948.57115147407, 35609.65736025908, 36286.530311113056, 36979.65650411766, 37689.51868159915, 38416.616474347014, 39161.467076646455, 39924.60595154896, 40706.58756787033, 41507.98617050005, 42329.396585677714, 43171.43506299686, 44034.74015597663, 44919.973643162004, 45827.82149180207, 46758.99486628486, 47714.231183620876, 48694.29521839624, 49699.98025975714, 50732.10932312352, 51791.536419493874, 52879.14788535238, 53995.86377637793, 55142.63932832347, 56320.46648863774, 57530.37552260415, 58773.436697997684, 60050.76205248334, 61363.50724823644, 62712.87351853254, 64100.1097113262, 65526.51443513821, 66993.43831290923, 68502.28634977582, 70054.52042113143, 71651.66188769795, 73295.29434472401, 74987.06651290934, 76728.69527908367, 78521.96889517644, 80368.75034453033, 82270.98088522344, 84230.68378060804, 86249.96822794479, 88331.03349671942, 90476.1732889403, 92687.7803344805, 94968.35123544095, 97320.49157432838, 99746.92130181122, 102250.48042097005, 104834.13498584814, 107500.98343341086, 110254.26326939937, 113097.35812958516, 116033.80523974843, 119067.30329893038, 122201.72081264723, 125441.10490367308, 128789.69063112159, 132251.9108493982, 135832.40664171232, 139536.03836476518, 143367.89734369208, 147333.31825967575, 151437.89227469382, 155687.48094199842, 160088.2309531527, 164646.58977788693, 169369.32225455926, 174263.5281960565, 179336.66107808665, 184596.547882703, 190051.4101767963, 195709.88650694207, 201581.0562040083, 207674.4646914978, 214000.15040348418, 220568.67342406104, 227391.14596683727, 234479.264827336, 241845.34594427497, 249502.3612220764, 257463.97777457166, 265744.5997661324, 274359.4130356367, 283324.43270810193, 292656.55400779395, 302373.6065182241, 312494.4121295226, 323038.84695887816, 334027.9075394201, 345483.7815913479, 357429.9237357685, 369891.1365039057, 382893.6570853421, 396465.2502031741, 410635.30765465164, 425434.95497106086, 440897.16581132996, 457056.88465371245, 473951.1584747076, 491619.27813145734, 510102.9301685527, 529446.3600028305, 549696.5472933634, 570903.3945398343, 593119.9300502373, 616402.5263637603, 640811.1354382242, 666409.5421298502, 693265.6373058642, 721451.7124046657, 751044.7771655407, 782126.9026582002, 782420.0, 782420.0, 782420.0, 782420.0, 782420.0, 782420.0, 782420.0, 782420.0, 782420.0, 782420.0, 782420.0, 782420.0, 782420.0, 782420.0, 782420.0, 782420.0, 782420.0], "mean": 6917.2, "sd": 5469.0552982654535}', '{"kind": "tabulated", "values": [422.8503489305032, 437.5620107438577, 452.64320188763475, 468.09883800960245, 483.9338050226528, 500.1529579108679, 516.7611195893794, 533.7630798184355, 551.1635941720295, 568.9673830613373, 587.1791308131689, 605.803484803534, 624.8450546463799, 644.3084114374361, 664.1980870531168, 684.5185735042777, 705.2743223446278, 726.4697441334961, 748.1092079526355, 770.1970409766298, 792.7375280965018, 815.7349115959905, 839.1933908799667, 863.1171222544117, 887.5102187573012, 912.3767500397615, 937.7207422967704, 963.5461782466654, 989.8569971587157, 1016.6570949279096, 1043.9503241962154, 1071.7404945193632, 1100.031372578364, 1128.8266824348389, 1158.1301058292447, 1187.945282521104, 1218.2758106702552, 1249.1252472582369, 1280.4971085487819, 1312.3948705865305, 1344.821969732916, 1377.7818032383173, 1411.2777298494477, 1445.3130704510609, 1479.8911087409242, 1515.015091937169, 1550.688231516978, 1586.9137039856905, 1623.6946516753483, 1661.0341835717481, 1698.9353761690325, 1737.401274350913, 1776.4348922976142, 1816.0392144175846, 1856.2171963031456, 1896.971765709139, 1938.305823553755, 1980.2222449406424, 2022.7238802015158, 2065.813555958422, 2109.4940762048473, 2153.7682234049007, 2198.63875960986, 2244.108427591214, 2290.1799519896153, 2336.8560404789523, 2384.1393849448705, 2432.032662677111, 2480.538537574998, 2529.659661365441, 2579.3986748329007, 2629.7582090606766, 2680.740886683022, 2732.3493231474854, 2784.586127987033, 2837.4539061014116, 2890.9552590472777, 2945.0927863367033, 2999.869086743561, 3055.28675961742, 3111.348406204552, 3168.056630975744, 3225.414042960454, 3283.4232570871527, 3342.0868955293836, 3401.4075890574204, 3461.387978395132, 3522.0307155819546, 3583.3384653396033, 3645.313906443488, 3707.9597330985002, 3771.2786563192076, 3835.27340531408, 3899.946728873892, 3965.301396763989, 4031.340201120494, 4098.065957850279, 4165.48150803479, 4233.589719337569, 4302.39348741557, 4371.895737334257, 4442.099424986488, 4513.007538515306, 4584.623099740582, 4656.949165589794, 4729.988829532798, 4803.745223020942, 4878.22151693046, 4953.420923010507, 5029.346695335761, 5106.002131764006, 5183.3905753987465, 5261.515416057113, 5340.380091743282, 5419.988090127724, 5500.34295003238, 5581.448262922255, 5663.30767440348, 5745.92488572841, 5829.303655307798, 5913.4478002306405, 5998.361197791839, 6084.047787028126, 6170.5115702627045, 6257.756614658811, 6345.787053782727, 6434.607089176698, 6524.220991942057, 6614.633104333079, 6705.847841362075, 6797.8696924160295, 6890.703222885455, 6984.353075805875, 7078.823973512427, 7174.1207193081345, 7270.248199146452, 7367.211383328559, 7465.015328215913, 7563.665177958878, 7663.166166241794, 7763.523618045105, 7864.742951425447, 7966.8296793139425, 8069.7894113336315, 8173.627855636669, 8278.350820761882, 8383.964217513425, 8490.474060861363, 8597.886471864696, 8706.207679617793, 8815.444023220847, 8925.601953775196, 9036.68803640434, 9148.708952301402, 9261.67150080384, 9375.58260149641, 9490.449296343113, 9606.278751848993, 9723.078261252884, 9840.855246751737, 9959.617261757783, 10079.371993189226, 10200.127263795684, 10321.89103451918, 10444.671406891883, 10568.476625471501, 10693.31508031558, 10819.19530949554, 10946.12600165194, 11074.115998591697, 11203.174297928832, 11333.31005576951, 11464.53258944312, 11596.85138028013, 11730.276076438342, 11864.816495778712, 12000.482628792053, 12137.284641578106, 12275.232878878252, 12414.337867163362, 12554.61031777817, 12696.061130143888, 12838.701395020173, 12982.542397828587, 13127.595622038509, 13273.872752617715, 13421.385679548981, 13570.146501414436, 13720.167529049555, 13871.461289268633, 14024.04052866326, 14177.918217476214, 14333.107553552074, 14489.621966367271, 14647.475121140826, 14806.680923028602, 14967.253521402532, 15129.207314217752, 15292.556952468953, 15457.3173447393, 15623.503661843359, 15791.131341567023, 15960.216093506719, 16130.773904010508, 16302.821041223475, 16476.374060240476, 16651.449808368685, 16828.065430502695, 17006.238374615612, 17185.986397368266, 17367.32756984039, 17550.280283386386, 17734.863255619173, 17921.095536525132, 18108.99651471401, 18298.58592380665, 18489.883848964626, 18682.910733565266, 18877.687386025817, 19074.23498678058, 19272.575095415268, 19472.729657962307, 19674.721014361457, 19878.57190609033, 20084.305483968834, 20291.945316142104, 20501.515396247418, 20713.04015176853, 20926.544452583796, 21142.05361971231, 21359.593434263854, 21579.19014659718, 21800.870485693707, 22024.66166875068, 22250.59141100097, 22478.68793576474, 22708.979984739784, 22941.49682853662, 23176.268277464915, 23413.32469257857, 23652.696996985527, 23894.416687430486, 24138.51584615755, 24385.02715305987, 24633.983898125593, 24885.41999418648, 25139.36998997918, 25395.869083526406, 25654.953135847925, 25916.65868500989, 26181.02296052213, 26448.083898093184, 26717.880154752896, 26990.451124353, 27265.83695345639, 27544.078557625908, 27825.217638124, 28109.29669903509, 28396.359064822063, 28686.44889833036, 28979.61121925103, 29275.891923057636, 29575.337800428795, 29877.996557171886, 30183.916834661883, 30493.148230809653, 30805.74132157646, 31121.747683049332, 31441.219914094443, 31764.211659605528, 32090.777634364254, 32420.97364753132, 32754.856627786736, 33092.48464913837, 33433.91695741918, 33779.21399749285, 34128.43744119042, 34481.65021599879, 34838.91653452414, 35200.3019247541, 35565.8732611423, 35935.698796540775, 36309.848195006525, 36688.392565508075, 37071.404496560404, 37458.958091817054, 37851.129006648436, 38247.99448573742, 38649.63340172402, 39056.126294931615, 39467.55541420852, 39884.004758920964, 40305.56012213253, 40732.309135008574, 41164.341312484125, 41601.74810023599, 42044.62292299973, 42493.061234276436, 42947.160567472194, 43407.0205885177, 43872.74315001592, 44344.4323469667, 44822.194574120775, 45306.13858501598, 45796.37555275111, 46293.01913255418, 46796.18552620559, 47305.99354837666, 47822.56469494764, 48346.023213371445, 48876.49617515203, 49414.11355050732, 49959.00828529243, 50511.31638025735, 51071.176972720816, 51638.73242074069, 52214.12838986793, 52797.513942572, 53389.04163042962, 53988.867589173184, 54597.15163669791, 55214.057374129545, 55839.752290062046, 56474.407868073555, 57118.19969763855, 57771.30758855446, 58433.91568900811, 59106.21260741115, 59788.391538139615, 60480.65039131645, 61183.191926783424, 61896.22389241322, 62619.95916691827, 63354.61590732173, 64100.41770125771, 64857.59372428062, 65626.37890236524, 66407.01407979132, 67199.74619260943, 68004.82844789857, 68822.52050902725, 69653.08868714825, 70496.80613915603, 71353.95307235426, 72224.81695608498, 73109.69274058605, 74008.88308335007, 74922.69858327492, 75851.45802290225, 76795.48861905822, 77755.12628222095, 78730.71588495327, 79722.61153975535, 80731.17688670591, 81756.78539127654, 82799.8206527207, 83860.67672345665, 84939.75843988084, 86037.48176506923, 87154.27414384256, 88290.5748706907, 89446.83547108134, 90623.52009668933, 91821.10593511735, 93040.0836346978, 94280.95774499954, 95544.24717367881, 96830.48566035723, 98140.22226823034, 99474.02189414825, 100832.46579793905, 102216.1521517853, 103625.69661049978, 105061.73290358625, 106524.91345001305, 108015.90999666341, 109535.41428148995, 111084.13872242397, 112662.817133165, 114272.20546700608, 115913.08258993216, 117586.25108425456, 119292.53808414374, 121032.79614445179, 122807.9041443109, 124618.76822705286, 126466.32277807026, 128351.53144233156, 130275.38818332434, 132238.91838531883, 134243.1800009017, 136289.26474587026, 138378.29934363713, 140511.44682144167, 142689.9078607525, 144914.9222043914, 147187.77012301306, 149509.77394372394, 151882.29964377327, 154306.75851238472, 156784.60888395592, 159317.35794606016, 161906.56362578255, 164553.83655820467, 167260.84214099584, 170029.30267926218, 172860.99962509167, 175757.77591641882, 178721.53842009118, 181754.26048426575, 184857.98460562047, 188034.82521705006, 191286.97160189215, 194616.69094107303, 198026.3314998841, 201518.32596143903, 205095.19491437456, 208759.5505026326, 212514.10024564152, 216361.65103786858, 220305.11333687537, 224347.50554975832, 228491.95862857605, 232741.720885458, 237100.16303929724, 241570.78350610516, 246157.21394651945, 250863.22508345966, 255692.7328054868, 260649.80457052053, 265738.6661268138, 270963.70856839116, 276329.4957431098, 281840.77203343104, 287502.47052990965, 293319.72162002185, 299297.86201465037, 305442.4442384075, 311759.24660816847, 318254.2837296348, 324933.8175401021, 331804.368928784, 338872.72997005755, 346145.9768017128, 353631.4831901554, 361336.93481895176, 369270.3443456951, 377440.0672726522, 385854.81867732585, 394523.6908586991, 403456.1719498798, 412662.1655585512, 422152.0114956477, 431936.5076613228, 442026.93315647735, 452435.07269847667, 463173.24241663434, 474254.31712514977, 485691.7591495918, 497499.6488181592, 509692.71672113414, 522286.3778431352, 535296.7677035431, 548740.7806087835, 562636.1101950955, 577001.2923527893, 591855.7507567828, 607219.8451055489, 623114.9223077822, 639563.3707659551, 656588.67799675, 674215.4918120153, 692469.6852442053, 711378.4255832848, 730970.2476906419, 751275.1319331665, 772324.587108508, 794151.7386109825, 816791.422230196, 840280.2840946956, 864656.8870101076, 889961.8237885094, 916237.8379733968, 943529.952621469, 971885.6075428625, 1001354.805844139, 1031990.2701017081, 1063847.609469137, 1096985.4977216653, 1131465.8638620947, 1167354.0957038954, 1204719.2574666312, 1243634.3228960463, 1256230.0, 1256230.0, 1256230.0, 1256230.0, 1256230.0, 1256230.0, 1256230.0, 1256230.0], "mean": 29490.6, "sd": 15769.716988814469}');
INSERT INTO public.results VALUES ('f194602a-e708-4f07-88bd-8194eb6d8bde', '{"year":2012,"measure":"run","point":51459.98468159835,"point_statistic":"median","mean":51459.98468159835,"median":51459.98468159835,"sd":15485.872116619865,"intervals":[{"level":0.5,"lower":41014.92266609095,"upper":61905.04669710575},{"level":0.8,"lower":31614.041026720686,"upper":71305.928336476},{"level":0.9,"lower":25987.99176406948,"upper":76931.9775991272}],"quantiles":[{"p":0.025,"value":21108.23306383035},{"p":0.05,"value":25987.99176406948},{"p":0.1,"value":31614.041026720686},{"p":0.25,"value":41014.92266609095},{"p":0.5,"value":51459.98468159835},{"p":0.75,"value":61905.04669710575},{"p":0.9,"value":71305.928336476},{"p":0.95,"value":76931.9775991272},{"p":0.975,"value":81811.73629936634}],"probabilities":[],"ages":[{"point":38866.807773973465,"median":38866.807773973465,"intervals":[{"level":0.5,"lower":30971.306469065123,"upper":46762.30907888181},{"level":0.8,"lower":23529.679988774667,"upper":54203.93555917226},{"level":0.9,"lower":18782.92035046595,"upper":58950.69519748096}],"age":"1.3"},{"point":12593.176907624884,"median":12593.176907624884,"intervals":[{"level":0.5,"lower":5338.042690568769,"upper":19848.311124681},{"level":0.8,"lower":0.0,"upper":26686.382175868406},{"level":0.9,"lower":0.0,"upper":31048.15439806097}],"age":"1.4"}],"goal_ages":null,"goal_answered":true,"parameters":[{"name":"intercept","age":"1.3","estimate":11149.291524069615,"se":5028.634644065288},{"name":"slope","age":"1.3","estimate":1.8216033287265938,"se":0.34259039297304006},{"name":"sigma","age":"1.3","estimate":11019.222230521775,"se":null},{"name":"intercept","age":"1.4","estimate":-8947.238422839311,"se":5203.171545448714},{"name":"slope","age":"1.4","estimate":0.7969666764268238,"se":0.13828513706023443},{"name":"sigma","age":"1.4","estimate":10134.942088354437,"se":null}],"diagnostics":{},"warnings":[],"checks":[],"excluded_years":[],"provenance":{"version":"0.1.0","model":{"name":"sibling_linear","target":"returns","predictor":"previous","common_years":false,"intercept":true,"errors":"iid","recovery_rate":null,"covariates":[]},"seed":1,"engine":null,"stock":"taku","revision":1,"stock_revisions":{},"covariate_revisions":{}},"history":[{"year":1995,"value":38664.0},{"year":1996,"value":90078.0},{"year":1997,"value":125623.0},{"year":1998,"value":32877.0},{"year":1999,"value":18677.0},{"year":2000,"value":37755.0},{"year":2001,"value":50871.0},{"year":2002,"value":59981.0},{"year":2003,"value":40953.0},{"year":2004,"value":77718.0},{"year":2005,"value":66928.0},{"year":2006,"value":61018.0},{"year":2007,"value":18276.0},{"year":2008,"value":31588.0},{"year":2009,"value":33290.0},{"year":2010,"value":33835.0},{"year":2011,"value":32728.0}],"fits":[{"age":"1.3","predictor":"age 1.2 of the brood","response":"age 1.3 run","log":false,"next_x":15216.0,"statistics":{"n":16.0,"terms":2.0,"r_squared":0.6688118787152744,"f_statistic":28.272047516958093,"f_p_value":0.00010873411654980235,"residual_autocorrelation":0.037076209012513184},"years":[{"year":1996,"x":34471.0,"observed":79109.0,"fitted":73941.77986860403},{"year":1997,"x":8685.0,"observed":47381.0,"fitted":26969.916434060084},{"year":1998,"x":2880.0,"observed":10156.0,"fitted":16395.509110802206},{"year":1999,"x":8763.0,"observed":14139.0,"fitted":27112.001493700758},{"year":2000,"x":12009.0,"observed":27455.0,"fitted":33024.92589874728},{"year":2001,"x":10778.0,"observed":40142.0,"fitted":30782.53220108484},{"year":2002,"x":5918.0,"observed":36649.0,"fitted":21929.540023473597},{"year":2003,"x":8221.0,"observed":25388.0,"fitted":26124.692489530942},{"year":2004,"x":18842.0,"observed":62156.0,"fitted":45471.9414439361},{"year":2005,"x":27462.0,"observed":48274.0,"fitted":61174.16213755934},{"year":2006,"x":10123.0,"observed":29536.0,"fitted":29589.38202076892},{"year":2007,"x":4363.0,"observed":10842.0,"fitted":19096.94684730374},{"year":2008,"x":8348.0,"observed":26737.0,"fitted":26356.03611227922},{"year":2009,"x":13888.0,"observed":24175.0,"fitted":36447.71855342455},{"year":2010,"x":12627.0,"observed":27123.0,"fitted":34150.67675590031},{"year":2011,"x":9098.0,"observed":27028.0,"fitted":27722.238608824162}]},{"age":"1.4","predictor":"age 1.3 of the brood","response":"age 1.4 run","log":false,"next_x":27028.0,"statistics":{"n":16.0,"terms":2.0,"r_squared":0.7034816893104454,"f_statistic":33.214622150797155,"f_p_value":0.000049092498064408113,"residual_autocorrelation":-0.12647746091468412},"years":[{"year":1996,"x":16559.0,"observed":10969.0,"fitted":4249.732772112466},{"year":1997,"x":79109.0,"observed":78242.0,"fitted":54099.99838261029},{"year":1998,"x":47381.0,"observed":22721.0,"fitted":28813.839672940027},{"year":1999,"x":10156.0,"observed":4538.0,"fitted":-853.2448570484885},{"year":2000,"x":14139.0,"observed":10300.0,"fitted":2321.0734151595516},{"year":2001,"x":27455.0,"observed":10729.0,"fitted":12933.481678459137},{"year":2002,"x":40142.0,"observed":23332.0,"fitted":23044.597902286252},{"year":2003,"x":36649.0,"observed":15565.0,"fitted":20260.79330152736},{"year":2004,"x":25388.0,"observed":15562.0,"fitted":11286.151558284893},{"year":2005,"x":62156.0,"observed":18654.0,"fitted":40589.02231714635},{"year":2006,"x":48274.0,"observed":31482.0,"fitted":29525.530914989184},{"year":2007,"x":29536.0,"observed":7434.0,"fitted":14591.969332103357},{"year":2008,"x":10842.0,"observed":4851.0,"fitted":-306.52571701968736},{"year":2009,"x":26737.0,"observed":9115.0,"fitted":12361.259604784676},{"year":2010,"x":24175.0,"observed":6712.0,"fitted":10319.430979779156},{"year":2011,"x":27123.0,"observed":5700.0,"fitted":12668.88874188543}]}],"members":[],"adjustments":[],"blend":null,"scenarios":[],"inseason":null,"region":null,"stocks":[],"sum_of_points":null,"subtotals":[],"hindcast":null}', '{"kind": "student_t", "df": null, "log": false, "mean": 51459.98468159835, "loc": 51459.98468159835, "scale": 15485.872116619865, "shift": 0.0}', NULL);
INSERT INTO public.results VALUES ('a8cc2c48-5f44-414e-ad6c-c18672191951', '{"year":2022,"measure":"escapement","point":1181.5270514986973,"point_statistic":"median","mean":1208.4939334705791,"median":1181.5270514986973,"sd":259.6671608477545,"intervals":[{"level":0.5,"lower":1018.2990861220239,"upper":1370.9195976396272},{"level":0.8,"lower":882.752265328433,"upper":1581.4246286910554},{"level":0.9,"lower":803.9268634916295,"upper":1736.4840470189602}],"quantiles":[{"p":0.025,"value":735.9764924394935},{"p":0.05,"value":803.9268634916295},{"p":0.1,"value":882.752265328433},{"p":0.25,"value":1018.2990861220239},{"p":0.5,"value":1181.5270514986973},{"p":0.75,"value":1370.9195976396272},{"p":0.9,"value":1581.4246286910554},{"p":0.95,"value":1736.4840470189602},{"p":0.975,"value":1896.8081015685066}],"probabilities":[],"ages":[],"goal_ages":null,"goal_answered":true,"parameters":[{"name":"intercept","age":null,"estimate":7.037303466243978,"se":0.08908262713616603},{"name":"sst","age":null,"estimate":0.018629763007411704,"se":0.07714781813577679},{"name":"sigma","age":null,"estimate":0.18765588960933982,"se":null}],"diagnostics":{},"warnings":[],"checks":[],"excluded_years":[],"provenance":{"version":"0.1.0","model":{"name":"regression","target":"returns","covariates":[{"series":"sst","timing":"prelagged","offset":0,"freshwater_age":null,"months":null}]},"seed":1,"engine":null,"stock":"alder","revision":1,"stock_revisions":{},"covariate_revisions":{"sst":1}},"history":[{"year":2010,"value":900.0},{"year":2011,"value":1140.0},{"year":2012,"value":1380.0},{"year":2013,"value":960.0},{"year":2014,"value":1200.0},{"year":2015,"value":1440.0},{"year":2016,"value":1020.0},{"year":2017,"value":1260.0},{"year":2018,"value":1500.0},{"year":2019,"value":1080.0},{"year":2020,"value":1320.0},{"year":2021,"value":900.0}],"fits":[{"age":null,"predictor":"sst","response":"escapement","log":true,"next_x":2.0,"statistics":{"n":12.0,"terms":2.0,"r_squared":0.005797519348955782,"f_statistic":0.0583132657761957,"f_p_value":0.8140615777621983,"residual_autocorrelation":-0.3333587905030976},"years":[{"year":2010,"x":0.0,"observed":900.0,"fitted":1138.313962374179},{"year":2011,"x":1.0,"observed":1140.0,"fitted":1159.7192503549136},{"year":2012,"x":2.0,"observed":1380.0,"fitted":1181.5270514986973},{"year":2013,"x":0.5,"observed":960.0,"fitted":1148.9667597946918},{"year":2014,"x":1.5,"observed":1200.0,"fitted":1170.572367023125},{"year":2015,"x":0.0,"observed":1440.0,"fitted":1138.313962374179},{"year":2016,"x":1.0,"observed":1020.0,"fitted":1159.7192503549136},{"year":2017,"x":2.0,"observed":1260.0,"fitted":1181.5270514986973},{"year":2018,"x":0.5,"observed":1500.0,"fitted":1148.9667597946918},{"year":2019,"x":1.5,"observed":1080.0,"fitted":1170.572367023125},{"year":2020,"x":0.0,"observed":1320.0,"fitted":1138.313962374179},{"year":2021,"x":1.0,"observed":900.0,"fitted":1159.7192503549136}]}],"members":[],"adjustments":[],"blend":null,"scenarios":[],"inseason":null,"region":null,"stocks":[],"sum_of_points":null,"subtotals":[],"hindcast":null}', '{"kind": "tabulated", "values": [110.20095240991596, 113.12987757254923, 116.09636407539256, 119.09997820406598, 122.14027521673752, 125.2167999424819, 128.32908737582807, 131.47666326665666, 134.65904470466182, 137.87574069763076, 141.12625274285128, 144.41007539099314, 147.72669680186084, 151.0755992914568, 154.4562598698372, 157.86815076928548, 161.31073996237058, 164.78349166949022, 168.28586685555393, 171.81732371547548, 175.37731814820415, 178.96530421903825, 182.58073461001737, 186.2230610582031, 189.89173478170605, 193.58620689333384, 197.3059288017717, 201.05035260022814, 204.81893144250813, 208.6111199064972, 212.4263743450691, 216.26415322444032, 220.1239174500246, 224.00513067986358, 227.90725962570792, 231.8297743418678, 235.77214850194312, 239.7338596635748, 243.71438952135912, 247.71322414809708, 251.72985422453732, 255.76377525781015, 259.81448778873164, 263.88149758819253, 267.9643158428303, 272.0624593302051, 276.1754505837033, 280.30281804739224, 284.4440962210615, 288.5988257956851, 292.76655377954523, 296.94683361525847, 301.1392252879501, 305.3432954248188, 309.5586173863433, 313.78477134937435, 318.0213443823585, 322.26793051294334, 326.5241307882073, 330.78955332775996, 335.0638133699531, 339.3465333114464, 343.63734274036636, 347.9358784632895, 352.2417845262896, 356.5547122302763, 360.87432014084953, 365.20027409289867, 369.5322471901605, 373.86991979995605, 378.2129795433187, 382.5611212807154, 386.91404709357516, 391.2714662618144, 395.63309523755964, 399.99865761525865, 404.3678840983644, 408.74051246277395, 413.116287517201, 417.49496106065277, 421.8762918371804, 426.2600454880674, 430.6459945016153, 435.0339181606757, 439.4236024880865, 443.81484019015295, 448.2074305983151, 452.6011796091391, 456.9958996227615, 461.3914094799212, 465.7875343976928, 470.1841059040509, 474.58096177136986, 478.97794594898096, 483.3749084948857, 487.771705506732, 492.1681990521512, 496.5642570985535, 500.9597534424704, 505.35456763853676, 509.74858492818896, 514.14169616817, 518.533797758916, 522.9247915728905, 527.3145848829531, 531.7030902908158, 536.090225655661, 540.4759140229809, 544.8600835536963, 549.2426674536135, 553.623603903271, 558.0028359882264, 562.3803116298383, 566.7559835165794, 571.129809035933, 575.5017502069121, 579.8717736132337, 584.2398503372008, 588.6059558943073, 592.9700701686149, 597.3321773489286, 601.692265865792, 606.0503283293436, 610.4063614680481, 614.7603660683333, 619.1123469151556, 623.4623127335078, 627.810276130898, 632.1562535408137, 636.5002651671855, 640.8423349298703, 645.1824904111663, 649.5207628033742, 653.8571868574151, 658.1918008325171, 662.5246464469786, 666.8557688300261, 671.1852164747603, 675.5130411922122, 679.8392980665037, 684.1640454111312, 688.4873447263635, 692.8092606577712, 697.1298609558824, 701.4492164369735, 705.7674009449927, 710.0844913146263, 714.4005673355009, 718.715711717525, 723.0300100573802, 727.3435508061435, 731.6564252380641, 735.9687274204731, 740.2805541848389, 744.592005098967, 748.9031824403346, 753.214191170568, 757.5251389110579, 761.8361359197103, 766.1472950688344, 770.4587318241611, 774.7705642249969, 779.0829128655073, 783.3959008771249, 787.7096539120892, 792.0243001281084, 796.339970174147, 800.6567971773286, 804.9749167309686, 809.2944668837162, 813.6155881298197, 817.9384234005016, 822.2631180564549, 826.5898198814489, 830.9186790770474, 835.2498482584435, 839.5834824514014, 843.9197390903103, 848.2587780173559, 852.6007614827951, 856.9458541463505, 861.2942230797149, 865.6460377701686, 870.0014701253193, 874.3606944789512, 878.7238875979999, 883.0912286906467, 887.4628994155395, 891.8390838921388, 896.2199687122003, 900.6057429523852, 904.9965981880187, 909.3927285079881, 913.7943305307891, 918.2016034217319, 922.6147489113026, 927.0339713146994, 931.459477552538, 935.8914771727364, 940.3301823735999, 944.7758080280954, 949.2285717093333, 953.6886937172749, 958.1563971066545, 962.631907716151, 967.1154541987993, 971.60726805367, 976.1075836588126, 980.6166383054966, 985.1346722337441, 989.661928669179, 994.198653861207, 998.7450971225376, 1003.3015108700711, 1007.868150667161, 1012.4452752672739, 1017.0331466590673, 1021.6320301128951, 1026.2421942287733, 1030.8639109858184, 1035.497455793188, 1040.1431075425317, 1044.801148661995, 1049.4718651717883, 1054.1555467413432, 1058.8524867481003, 1063.562982337931, 1068.287334487243, 1073.0258480667867, 1077.778831907196, 1082.5465988662943, 1087.3294658982015, 1092.1277541242712, 1096.9417889058907, 1101.7718999191895, 1106.6184212316834, 1111.481691380897, 1116.362053455002, 1121.2598551755198, 1126.1754489821142, 1131.109192119537, 1136.0614467267612, 1141.0325799283466, 1146.0229639280938, 1151.0329761050223, 1156.0629991117519, 1161.1134209753004, 1166.184635200388, 1171.2770408752808, 1176.3910427802516, 1181.5270514986973, 1186.6854835309873, 1191.8667614111066, 1197.0713138261572, 1202.2995757387782, 1207.5519885125732, 1212.829000040596, 1218.1310648769831, 1223.458644371811, 1228.8122068092364, 1234.1922275490388, 1239.5991891716124, 1245.0335816265153, 1250.4959023846602, 1255.9866565942411, 1261.5063572404918, 1267.0555253093644, 1272.6346899552498, 1278.2443886728256, 1283.8851674731518, 1289.557581064117, 1295.2621930353616, 1300.9995760477855, 1306.770312027766, 1312.5749923662208, 1318.4142181226357, 1324.2886002341943, 1330.198759730155, 1336.1453279516147, 1342.1289467767995, 1348.1502688520548, 1354.2099578286723, 1360.3086886057258, 1366.4471475790945, 1372.62603289682, 1378.8460547210077, 1385.1079354964402, 1391.4124102260919, 1397.7602267537611, 1404.1521460539934, 1410.588942529543, 1417.0714043165592, 1423.600333597746, 1430.1765469237082, 1436.8008755427425, 1443.4741657393095, 1450.1972791814442, 1456.9710932773876, 1463.7965015416835, 1470.6744139710547, 1477.6057574303293, 1484.5914760487417, 1491.6325316268972, 1498.729904054754, 1505.8845917409258, 1513.0976120536882, 1520.3700017740184, 1527.7028175610556, 1535.097136430361, 1542.5540562453875, 1550.074696222553, 1557.6601974503642, 1565.3117234230135, 1573.0304605889207, 1580.8176189147002, 1588.674432465016, 1596.6021599988694, 1604.602085582818, 1612.6755192216897, 1620.8237975073487, 1629.0482842861074, 1637.3503713453763, 1645.7314791202116, 1654.1930574203745, 1662.7365861786254, 1671.3635762209092, 1680.0755700591967, 1688.8741427077134, 1697.7609025233676, 1706.7374920711532, 1715.805589015411, 1724.9669070377952, 1734.2231967828716, 1743.5762468322857, 1753.027884708488, 1762.5799779090162, 1772.2344349724115, 1781.9932065768721, 1791.8582866727525, 1801.8317136501314, 1811.9155715426582, 1822.1119912689667, 1832.4231519129855, 1842.8512820445335, 1853.3986610816187, 1864.0676206959845, 1874.860546263394, 1885.7798783603328, 1896.8281143087756, 1908.007809770791, 1919.3215803947876, 1930.7721035153397, 1942.362119908508, 1954.0944356047867, 1965.9719237617578, 1977.9975265987237, 1990.1742573956385, 2002.5052025587395, 2014.993523755442, 2027.6424601210965, 2040.455330540368, 2053.435536006103, 2066.5865620586624, 2079.911981308816, 2093.4154560474844, 2107.1007409456824, 2120.971685848198, 2135.032238664723, 2149.2864483622525, 2163.7384680628093, 2178.392558250658, 2193.253090093411, 2208.32454888161, 2223.6115375915556, 2239.1187805764216, 2254.851127390804, 2270.8135567542968, 2287.0111806596537, 2303.4492486316726, 2320.1331521428983, 2337.0684291928496, 2354.260769057434, 2371.7160172158997, 2389.440180462669, 2407.4394322119942, 2425.7201180036323, 2444.2887612181644, 2463.1520690109664, 2482.3169384743037, 2501.790463037466, 2521.579939115299, 2541.6928730161, 2562.136988120225, 2582.92023234147, 2604.050785883725, 2625.5370693062105, 2647.3877519110815, 2669.611760467888, 2692.2182882903585, 2715.2168046813954, 2738.6170647631457, 2762.429119710103, 2786.6633274034475, 2811.330363526613, 2836.441233122579, 2862.007282634287, 2888.0402124513366, 2914.552089986843, 2941.555363309624, 2969.0628753582146, 2997.0878787650877, 3025.6440513202765, 3054.745512105405, 3084.4068383312006, 3114.6430829129013, 3145.4697928196415, 3176.903028236952, 3208.959382582264, 3241.656003416006, 3275.010614294777, 3309.041537612635, 3343.767718481228, 3379.2087497035377, 3415.384897894861, 3452.3171308126553, 3490.027145955948, 3528.5374005048775, 3567.871142663608, 3608.05244448925, 3649.106236278634, 3691.0583426005605, 3733.935520060619, 3777.765496890185, 3822.5770144634525, 3868.3998708421464, 3915.2649664648698, 3963.204352091613, 4012.251279140784, 4062.4402525370338, 4113.807086226982, 4166.3889615019125, 4220.224488286331, 4275.353769577462, 4331.818469189028, 4389.661883023912, 4448.92901404997, 4509.666651213805, 4571.923452523076, 4635.75003252591, 4701.199054481699, 4768.325327470314, 4837.185908759238, 4907.840211731393, 4980.350119731178, 5054.780106170147, 5131.197361299707, 5209.671926024672, 5290.27683328155, 5373.088257334394, 5458.185671585679, 5545.652015426287, 5635.573870644345, 5728.041648117564, 5823.149785271156, 5920.99695529952, 6021.68628850995, 6125.3256070743855, 6232.027673588869, 6341.910454784591, 6455.097401079218, 6571.717743268338, 6691.906807514199, 6815.806349497013, 6943.5649098162, 7075.33819132455, 7211.289460264506, 7351.589973221528, 7496.41943106288, 7645.96646196118, 7800.42913635452, 7960.01551491624, 8124.944232874624, 8295.44512270899, 8471.759878888797, 8654.142766590163, 8842.86137915302, 9038.197445665513, 9240.447696279936, 9449.924784493756, 9666.958275939167, 9891.895705455632, 10125.10370814315, 10366.969233000747, 10617.900840584502, 10878.330096090045, 11148.713064443933, 11429.531912698116, 11721.296632494306, 12024.546888978946, 12339.854009610688, 12667.823125298319], "mean": 1208.4939334705791, "sd": 259.6671608477545}', NULL);
INSERT INTO public.results VALUES ('d0862bb9-9a14-47bb-a07e-9650895a2b7b', '{"year":2022,"measure":"escapement","point":4312.0,"point_statistic":"mean","mean":4312.0,"median":4312.000000000003,"sd":243.66258884588544,"intervals":[{"level":0.5,"lower":4145.199796517647,"upper":4485.512137586266},{"level":0.8,"lower":3991.0208903998423,"upper":4658.793955382489},{"level":0.9,"lower":3893.1830376940384,"upper":4775.872035806722}],"quantiles":[{"p":0.025,"value":3803.0138950475016},{"p":0.05,"value":3893.1830376940384},{"p":0.1,"value":3991.0208903998423},{"p":0.25,"value":4145.199796517647},{"p":0.5,"value":4312.000000000003},{"p":0.75,"value":4485.512137586266},{"p":0.9,"value":4658.793955382489},{"p":0.95,"value":4775.872035806722},{"p":0.975,"value":4889.107563928}],"probabilities":[],"ages":[],"goal_ages":null,"goal_answered":true,"parameters":[],"diagnostics":{},"warnings":[],"checks":[],"excluded_years":[],"provenance":{"version":"0.1.0","model":{"name":"naive","target":"returns","years":5,"cycle":1},"seed":1,"engine":null,"stock":"birch","revision":1,"stock_revisions":{},"covariate_revisions":{}},"history":[{"year":2010,"value":4000.0},{"year":2011,"value":4240.0},{"year":2012,"value":4480.0},{"year":2013,"value":4060.0},{"year":2014,"value":4300.0},{"year":2015,"value":4540.0},{"year":2016,"value":4120.0},{"year":2017,"value":4360.0},{"year":2018,"value":4600.0},{"year":2019,"value":4180.0},{"year":2020,"value":4420.0},{"year":2021,"value":4000.0}],"fits":[],"members":[],"adjustments":[],"blend":null,"scenarios":[],"inseason":null,"region":null,"stocks":[],"sum_of_points":null,"subtotals":[],"hindcast":null}', '{"kind": "tabulated", "values": [2297.7268848757735, 2313.7758254624473, 2329.7223858975967, 2345.566396478595, 2361.3077239720697, 2376.9462705274655, 2392.4819726072124, 2407.914799933782, 2423.244754453894, 2438.4718693201157, 2453.596207890066, 2468.6178627433574, 2483.5369547164514, 2498.3536319554973, 2513.068068987241, 2527.6804658080814, 2542.1910469912477, 2556.600060812141, 2570.9077783918165, 2585.1144928585463, 2599.2205185274083, 2613.226190097845, 2627.131861869063, 2640.9379069731863, 2654.644716626037, 2668.2526993953816, 2681.762280486517, 2695.173901045032, 2708.488017476535, 2721.705100783212, 2734.8256359169923, 2747.8501211491266, 2760.7790674559524, 2773.612997920689, 2786.35244715095, 2798.9979607118303, 2811.5500945742874, 2824.009414578593, 2836.3764959126215, 2848.6519226047203, 2860.836287030933, 2872.9301894363175, 2884.9342374700923, 2896.8490457344174, 2908.6752353464753, 2920.413433513678, 2932.0642731216976, 2943.6283923350998, 2955.106434210296, 2966.499046320598, 2977.8068803931055, 2989.0305919571715, 3000.170840004226, 3011.2282866586856, 3022.2035968597033, 3033.097438053562, 3043.9104798964095, 3054.6433939671247, 3065.2968534901324, 3075.8715330678156, 3086.3681084224268, 3096.787256147181, 3107.1296534663456, 3117.3959780041237, 3127.5869075620462, 3137.703119904763, 3147.7452925538837, 3157.7141025898522, 3167.6102264614146, 3177.434339802721, 3187.187117257653, 3196.8692323113623, 3206.48135712868, 3216.0241623993325, 3225.4983171896793, 3234.904488800864, 3244.2433426331945, 3253.515542056518, 3262.7217482865212, 3271.8626202666937, 3280.938814555841, 3289.9509852210144, 3298.8997837356374, 3307.7858588826934, 3316.6098566629144, 3325.372420207648, 3334.0741896964614, 3342.715802279177, 3351.297892002315, 3359.821089739755, 3368.2860231274803, 3376.693316502333, 3385.043590844607, 3393.3374637243664, 3401.5755492513736, 3409.758458028549, 3417.8867971087934, 3425.9611699550774, 3433.9821764037533, 3441.9504126308675, 3449.8664711215124, 3457.730940642001, 3465.5444062148276, 3473.3074490963268, 3481.020646756907, 3488.6845728637845, 3496.2997972661706, 3503.866885982716, 3511.3864011913242, 3518.858901221008, 3526.2849405459524, 3533.665069781548, 3540.9998356823753, 3548.289781142072, 3555.5354451950457, 3562.7373630198877, 3569.896065944491, 3577.012081452767, 3584.085933192979, 3591.118140987479, 3598.1092208439877, 3605.0596849681806, 3611.9700417776794, 3618.840795917244, 3625.672448275291, 3632.4654960015037, 3639.2204325256325, 3645.93774757739, 3652.617927207338, 3659.2614538088524, 3665.8688061409807, 3672.4404593522504, 3678.9768850053842, 3685.4785511028053, 3691.9459221130114, 3698.379458997667, 3704.7796192394744, 3711.146856870742, 3717.4816225026348, 3723.784363355029, 3730.055523287063, 3736.295542828205, 3742.5048592099047, 3748.683906397801, 3754.833115124412, 3760.9529129223065, 3767.043724157796, 3773.105970064973, 3779.1400687802516, 3785.146435377247, 3791.125481902092, 3797.0776174090447, 3803.0032479964934, 3808.9027768432356, 3814.7766042451367, 3820.6251276519724, 3826.4487417046594, 3832.2478382726536, 3838.022806491675, 3843.774032801589, 3849.5019009845482, 3855.2067922033716, 3860.889085040064, 3866.549155534535, 3872.1873772235544, 3877.804121179761, 3883.3997560509533, 3888.9746480994286, 3894.5291612415294, 3900.0636570872825, 3905.5784949801746, 3911.0740320370637, 3916.5506231881877, 3922.0086212172782, 3927.4483768017853, 3932.870238553198, 3938.274553057445, 3943.661664915395, 3949.0319167834687, 3954.3856494142638, 3959.723201697324, 3965.044910699958, 3970.35111170814, 3975.642138267475, 3980.9183222242177, 3986.1799937664327, 3991.42748146511, 3996.661112315469, 4001.8812117782545, 4007.088103821102, 4012.2821109600336, 4017.4635543009526, 4022.6327535812397, 4027.7900272114675, 4032.9356923170694, 4038.0700647802396, 4043.1934592817743, 4048.306189343079, 4053.4085673682184, 4058.5009046860864, 4063.5835115926407, 4068.656697393209, 4073.7207704449725, 4078.776038199445, 4083.822807245163, 4088.8613833503855, 4093.8920715059917, 4098.91517596846, 4103.9310003029495, 4108.939847426568, 4113.942019651753, 4118.937818729733, 4123.9275458942675, 4128.911501905401, 4133.889987093475, 4138.863301403284, 4143.831744438363, 4148.795615505509, 4153.755213659483, 4158.710837747896, 4163.662786456276, 4168.611358353421, 4173.556851936895, 4178.499565678792, 4183.439798071747, 4188.377847675167, 4193.314013161743, 4198.248593364224, 4203.181887322437, 4208.114194330647, 4213.045813985179, 4217.977046232335, 4222.908191416666, 4227.839550329569, 4232.771424258154, 4237.704115034565, 4242.637925085603, 4247.573157482728, 4252.510115992472, 4257.449105127203, 4262.3904301963685, 4267.334397358124, 4272.281313671393, 4277.231487148388, 4282.185226807627, 4287.14284272739, 4292.104646099665, 4297.070949284668, 4302.0420658658095, 4307.018310705259, 4312.000000000003, 4316.987451338565, 4321.980983758236, 4326.980917802917, 4331.98757558165, 4337.001280827706, 4342.022358958391, 4347.051137135468, 4352.087944326353, 4357.133111365969, 4362.186971019319, 4367.249858044867, 4372.322109258668, 4377.404063599258, 4382.496062193399, 4387.598448422671, 4392.711567990879, 4397.835768992377, 4402.971401981269, 4408.11882004155, 4413.278378858246, 4418.450436789425, 4423.6353549393, 4428.833497232339, 4434.045230488407, 4439.27092449899, 4444.510952104574, 4449.7656892730965, 4455.0355151795975, 4460.320812287067, 4465.621966428495, 4470.939366890208, 4476.273406496474, 4481.6244816954, 4486.992992646252, 4492.379343308087, 4497.7839415298395, 4503.207199141859, 4508.649532048965, 4514.111360324966, 4519.593108308794, 4525.0952047022665, 4530.618082669391, 4536.162179937509, 4541.727938900016, 4547.315806720932, 4552.926235441296, 4558.559682087365, 4564.216608780743, 4569.897482850492, 4575.602776947171, 4581.332969159007, 4587.088543130069, 4592.869988180706, 4598.6777994300855, 4604.512477921037, 4610.374530747221, 4616.264471182632, 4622.182818813594, 4628.130099673128, 4634.10684637804, 4640.113598268448, 4646.150901550121, 4652.2193094395125, 4658.319382311583, 4664.451687850574, 4670.616801203687, 4676.815305137782, 4683.047790199272, 4689.314854877067, 4695.617105768919, 4701.955157751023, 4708.329634151074, 4714.741166924855, 4721.190396836413, 4727.677973641978, 4734.204556277587, 4740.7708130506835, 4747.37742183567, 4754.025070273542, 4760.714455975732, 4767.4462867322145, 4774.221280724135, 4781.040166740798, 4787.903684401444, 4794.812584381723, 4801.767628645045, 4808.769590678997, 4815.819255736813, 4822.917421084265, 4830.064896251796, 4837.262503292371, 4844.511077044939, 4851.811465403757, 4859.164529593778, 4866.571144452183, 4874.032198716195, 4881.548595317501, 4889.121251683236, 4896.751100043956, 4904.439087748509, 4912.186177586263, 4919.993348116674, 4927.861594006555, 4935.791926375096, 4943.785373147032, 4951.842979414002, 4959.96580780448, 4968.15493886234, 4976.411471434541, 4984.736523067861, 4993.131230415266, 5001.596749651947, 5010.1342569013905, 5018.744948671713, 5027.430042302686, 5036.190776423534, 5045.028411421996, 5053.944229924895, 5062.939537290564, 5072.015662113406, 5081.173956741075, 5090.415797804463, 5099.742586761037, 5109.155750451801, 5118.656741672276, 5128.247039758034, 5137.928151185015, 5147.7016101853, 5157.568979378521, 5167.531850419675, 5177.59184466353, 5187.750613846372, 5198.0098407854675, 5208.371240096808, 5218.836558931676, 5229.407577732656, 5240.086111009646, 5250.87400813645, 5261.773154168646, 5272.785470683291, 5283.912916641336, 5295.157489273119, 5306.521224988038, 5318.006200308847, 5329.6145328315415, 5341.348382211555, 5353.209951177106, 5365.201486570543, 5377.3252804186695, 5389.583671032792, 5401.979044139725, 5414.513834044402, 5427.190524825416, 5440.011651564419, 5452.979801610447, 5466.097615880419, 5479.367790196995, 5492.793076664873, 5506.376285086953, 5520.120284421677, 5534.02800428288, 5548.102436483489, 5562.346636624753, 5576.763725732447, 5591.356891941443, 5606.129392230694, 5621.084554210098, 5636.225777960795, 5651.556537931497, 5667.080384891962, 5682.800947945799, 5698.721936605391, 5714.847142929954, 5731.180443729871, 5747.725802838854, 5764.487273458018, 5781.469000571302, 5798.675223438644, 5816.110278166394, 5833.778600359734, 5851.684727859608, 5869.833303566265, 5888.229078354691, 5906.876914082901, 5925.781786698879, 5944.948789446485, 5964.3831361791135, 5984.09016477878, 6004.075340691181, 6024.344260576303, 6044.902656079078, 6065.756397730384, 6086.911498972974, 6108.3741203299105, 6130.15057370929, 6152.247326857577, 6174.671007966742, 6197.428410435006, 6220.5264977987445, 6243.972408830449, 6267.773462817114, 6291.937165020992, 6316.471212336293, 6341.383499142642, 6366.682123370406, 6392.375392773543, 6418.4718314459315, 6444.980186551648, 6471.90943530962, 6499.268792237334, 6527.067716646433, 6555.315920434586, 6584.023376129902, 6613.200325288777, 6642.857287137841, 6673.00506761548, 6703.654768685317, 6734.817798056594, 6766.505879233765, 6798.731061975057, 6831.505733173462, 6864.842628073586, 6898.754842046831, 6933.255842735076, 6968.3594826721865, 7004.0800124907455, 7040.43209456961, 7077.4308171917655, 7115.091709423107, 7153.43075643974, 7192.464415556341, 7232.20963283515, 7272.683860499219, 7313.9050749115295, 7355.891795484981, 7398.6631040563, 7442.238665586733, 7486.638749122108, 7531.884250145243, 7577.996713659515, 7624.99835813325, 7672.912100908659, 7721.761584125349, 7771.571202131515, 7822.36613022614, 7874.172354247756, 7927.016701817185, 7980.926874676711, 8035.931482730032, 8092.060079982468], "mean": 4312.0, "sd": 243.66258884588544}', NULL);
INSERT INTO public.results VALUES ('63ce0421-4ee4-4bea-87e5-adeef97928e4', '{"year":2022,"measure":"escapement","point":5498.663811882311,"point_statistic":"median","mean":5542.7096514265895,"median":5498.663811882311,"sd":574.578390809582,"intervals":[{"level":0.5,"lower":5160.389143826943,"upper":5872.05705800829},{"level":0.8,"lower":4860.890780352181,"upper":6272.070099046855},{"level":0.9,"lower":4680.189522634681,"upper":6555.158144908161}],"quantiles":[{"p":0.025,"value":4524.415606884624},{"p":0.05,"value":4680.189522634681},{"p":0.1,"value":4860.890780352181},{"p":0.25,"value":5160.389143826943},{"p":0.5,"value":5498.663811882311},{"p":0.75,"value":5872.05705800829},{"p":0.9,"value":6272.070099046855},{"p":0.95,"value":6555.158144908161},{"p":0.975,"value":6846.219587397411}],"probabilities":[],"ages":[],"goal_ages":null,"goal_answered":true,"parameters":[],"diagnostics":{"mean_correlation":0.7381981216649905,"prior_correlation":0.45,"correlation_years":8,"spread_factor":1.087369928900858,"sum_of_points":5493.527051498697,"independent_lower_80":5053.9898413829505,"independent_upper_80":6043.742513778857},"warnings":[],"checks":[],"excluded_years":[],"provenance":{"version":"0.1.0","model":{"name":"each_stocks_method","target":"returns"},"seed":1,"engine":null,"stock":null,"revision":null,"stock_revisions":{"alder":1,"birch":1},"covariate_revisions":{"sst":1}},"history":[{"year":2010,"value":4900.0},{"year":2011,"value":5380.0},{"year":2012,"value":5860.0},{"year":2013,"value":5020.0},{"year":2014,"value":5500.0},{"year":2015,"value":5980.0},{"year":2016,"value":5140.0},{"year":2017,"value":5620.0},{"year":2018,"value":6100.0},{"year":2019,"value":5260.0},{"year":2020,"value":5740.0},{"year":2021,"value":4900.0}],"fits":[],"members":[],"adjustments":[],"blend":null,"scenarios":[],"inseason":null,"region":"North Arm","stocks":[{"point":1181.5270514986973,"median":1181.5270514986973,"intervals":[{"level":0.5,"lower":1018.2990861220239,"upper":1370.9195976396272},{"level":0.8,"lower":882.752265328433,"upper":1581.4246286910554},{"level":0.9,"lower":803.9268634916295,"upper":1736.4840470189602}],"stock":"alder","name":"Alder Creek","species":null,"model":"regression(covariates=[sst])","ages":null,"measure":"escapement"},{"point":4312.0,"median":4312.000000000003,"intervals":[{"level":0.5,"lower":4145.199796517647,"upper":4485.512137586266},{"level":0.8,"lower":3991.0208903998423,"upper":4658.793955382489},{"level":0.9,"lower":3893.1830376940384,"upper":4775.872035806722}],"stock":"birch","name":"Birch Creek","species":null,"model":"naive","ages":null,"measure":"escapement"}],"sum_of_points":5493.527051498697,"subtotals":[],"hindcast":{"years":[{"point":5437.808097560119,"median":5437.808097560119,"intervals":[{"level":0.5,"lower":5209.033045600275,"upper":5677.732914507333},{"level":0.8,"lower":4960.459268743717,"upper":5967.136671365576},{"level":0.9,"lower":4772.936008272815,"upper":6210.9516585085385}],"year":2014,"observed":5500.0},{"point":5106.481105992114,"median":5106.481105992114,"intervals":[{"level":0.5,"lower":4942.6817966596955,"upper":5275.038870387259},{"level":0.8,"lower":4781.243209580018,"upper":5457.720295014296},{"level":0.9,"lower":4667.297459049576,"upper":5590.4152235448355}],"year":2015,"observed":5980.0},{"point":5503.523850725352,"median":5503.523850725352,"intervals":[{"level":0.5,"lower":5117.303174164425,"upper":5936.240081792061},{"level":0.8,"lower":4742.422297351907,"upper":6471.787866424768},{"level":0.9,"lower":4482.987437529113,"upper":6942.615181330595}],"year":2016,"observed":5140.0},{"point":5562.202300861911,"median":5562.202300861911,"intervals":[{"level":0.5,"lower":5178.371007686198,"upper":5991.352029886483},{"level":0.8,"lower":4831.578361262268,"upper":6502.594914269533},{"level":0.9,"lower":4597.944193236228,"upper":6917.988386591981}],"year":2017,"observed":5620.0},{"point":5378.798380682925,"median":5378.798380682925,"intervals":[{"level":0.5,"lower":5091.7995639020055,"upper":5690.049079830382},{"level":0.8,"lower":4825.031141488681,"upper":6029.23120009006},{"level":0.9,"lower":4658.4130445886185,"upper":6284.438077215867}],"year":2018,"observed":6100.0},{"point":5613.333362798887,"median":5613.333362798887,"intervals":[{"level":0.5,"lower":5262.111630770539,"upper":5998.891166583181},{"level":0.8,"lower":4944.266896653789,"upper":6426.395051769117},{"level":0.9,"lower":4752.343346844927,"upper":6747.242482145522}],"year":2019,"observed":5260.0},{"point":5481.947034726081,"median":5481.947034726081,"intervals":[{"level":0.5,"lower":5161.816202396991,"upper":5835.442162226664},{"level":0.8,"lower":4874.393468524256,"upper":6217.190337363705},{"level":0.9,"lower":4700.15479931977,"upper":6489.620352742041}],"year":2020,"observed":5740.0},{"point":5527.235816186765,"median":5527.235816186765,"intervals":[{"level":0.5,"lower":5234.772970100533,"upper":5845.297702063199},{"level":0.8,"lower":4975.0108520342355,"upper":6176.3661695777655},{"level":0.9,"lower":4817.160958681503,"upper":6413.598833575645}],"year":2021,"observed":4900.0}],"mpe":-0.8118324938058151,"mape":7.45946842181697,"mean_abs_log_error":0.0756555109237998,"coverage_80":0.625}}', '{"kind": "tabulated", "values": [3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3713.593831124068, 3714.3693736341315, 3719.593736296251, 3728.9485717379753, 3739.0672544239915, 3750.0066990700375, 3761.827603359377, 3774.5946630780622, 3788.376796762744, 3803.247380085469, 3819.3067051647968, 3836.694224496822, 3855.4326105854, 3875.616739941775, 3897.3473436224103, 3913.832515961741, 3920.607139816608, 3926.4757778746794, 3932.7815891695295, 3939.553816540749, 3946.823400445525, 3954.623058599778, 3960.2900597519533, 3965.2060281647277, 3970.473965183329, 3976.1162854245713, 3984.272733816165, 3996.929388098286, 4011.0813104687277, 4025.46200583137, 4033.2953131946097, 4038.7044981992867, 4045.0010813813005, 4058.539800545415, 4073.7112071196434, 4092.9891496338596, 4114.345642446029, 4128.609015198587, 4135.389182316964, 4143.241999400669, 4153.066827818653, 4165.255436428366, 4177.499170820426, 4192.401574455833, 4211.258538352963, 4226.762798798011, 4230.6526990588845, 4233.993215952387, 4246.394255117598, 4255.924600506218, 4265.127568156701, 4279.211269079803, 4291.895503163466, 4304.707072282212, 4316.567196655603, 4330.86577301723, 4338.756477609829, 4343.621577057727, 4361.467315907242, 4380.028821718149, 4392.311503698044, 4399.0351953099, 4405.7900770326805, 4414.359689806807, 4437.4400920534235, 4450.572238439109, 4458.2552082131215, 4468.078281084524, 4482.314583472929, 4492.638639618312, 4509.922589448062, 4516.820936615431, 4524.4061783216075, 4529.642020390999, 4537.8739051905395, 4549.515099534254, 4560.003389137421, 4569.875308055102, 4581.480888989062, 4590.996121280846, 4601.613286182225, 4615.864791525426, 4622.639768471922, 4633.232250680916, 4644.850563871321, 4657.035047393477, 4667.990639573695, 4674.347912289789, 4682.061455758151, 4697.27846387594, 4705.516474658367, 4721.483068842186, 4729.251668649028, 4736.194354469532, 4743.022876272143, 4752.983881329629, 4765.376839270698, 4776.424850197853, 4785.66410108476, 4797.585926795498, 4808.532846989775, 4816.675623845028, 4824.47206732138, 4835.901517677268, 4842.356440728325, 4850.488039550768, 4861.765680292114, 4872.428002233727, 4884.905306180113, 4894.362216346225, 4902.432382593146, 4916.065421196888, 4924.328674800339, 4929.952884720635, 4942.0316275568875, 4951.908674397172, 4966.718949271886, 4973.767289012125, 4981.23933544442, 4991.5900963778795, 4999.915212318492, 5009.458868042312, 5021.4762429600005, 5030.252434729176, 5039.307356147796, 5050.643070731571, 5060.849814705471, 5071.938981409549, 5079.684363277008, 5090.255688472501, 5099.671383363513, 5108.571290869865, 5117.245552894159, 5127.159908132519, 5135.99301956156, 5145.818389155608, 5157.839267712411, 5167.0942968137, 5176.683561154751, 5187.301920696873, 5197.355569485885, 5206.873153634577, 5216.413202728352, 5225.862265435994, 5235.740836200364, 5247.041629311064, 5255.75117760045, 5262.767963950469, 5275.62208260503, 5287.212219264761, 5296.17536032256, 5306.799321425262, 5315.831845801053, 5325.7056304962, 5336.03408704065, 5345.7507787088225, 5355.985981319076, 5366.691547201928, 5376.357600952768, 5382.877354655772, 5395.07638744305, 5406.009027817676, 5414.859304941446, 5425.183993123273, 5437.026241101159, 5446.787000529929, 5456.986831679641, 5467.354616267136, 5477.840538048068, 5488.811298340194, 5498.663811882311, 5505.495856577918, 5518.033339883053, 5529.527496593395, 5539.989707187566, 5551.232736294677, 5561.864825730193, 5570.439325589599, 5581.381450972165, 5593.673158913705, 5602.922807912789, 5615.067723116199, 5623.561951258988, 5634.420169718987, 5645.067786939513, 5657.5224799603, 5668.403864575259, 5679.964905429959, 5691.415144867629, 5701.15265560641, 5714.4229472909, 5724.016707770302, 5733.849690577055, 5744.016974175326, 5756.891117549888, 5769.328804656932, 5783.572651599888, 5793.895873232088, 5803.281111920189, 5815.628403516189, 5828.014480171854, 5838.783210922705, 5850.86357387831, 5863.517215577908, 5875.304640916257, 5887.738574916312, 5897.631913491737, 5908.804552413572, 5923.421853325305, 5936.347609390049, 5947.520146979981, 5960.771783892935, 5971.973508007341, 5985.908840736744, 5998.344943785829, 6010.55487952788, 6021.340391168876, 6035.117258713477, 6048.526289755152, 6061.959535407833, 6076.588127402386, 6086.9526248079355, 6101.12856834826, 6116.420646100128, 6129.863415855352, 6141.901656080959, 6155.288195493208, 6167.079369243509, 6181.06472259308, 6200.207223716757, 6212.416865561423, 6225.910388867045, 6240.2744953186675, 6252.113151657458, 6270.857626958153, 6286.486642347436, 6298.038685901728, 6312.4876194180015, 6325.994375343612, 6343.8056011414965, 6354.042417718165, 6368.092396634282, 6387.8021567193, 6401.498299261903, 6414.603332731456, 6431.599633507138, 6448.1305989932025, 6465.863618055887, 6483.762895343303, 6504.442313363337, 6527.014546051277, 6543.064169824258, 6552.6389106918095, 6563.019742352504, 6583.9742681948155, 6604.8644429222495, 6620.143691434628, 6635.76642589394, 6643.555103543972, 6668.189162335828, 6691.916832345794, 6718.980000565967, 6734.601617032827, 6762.046091808185, 6772.7105817050615, 6786.272670802682, 6805.521838347369, 6820.172178692404, 6846.266577486139, 6877.806481906584, 6893.050863417102, 6912.165237074425, 6925.01182717046, 6944.591230615813, 6965.74114278686, 6999.095014696977, 7017.861776945294, 7041.118704826525, 7066.184754338588, 7088.43950428743, 7110.162903059811, 7124.952715419441, 7131.737044666601, 7138.107306262816, 7146.333445609471, 7156.20721090034, 7209.20948952819, 7254.578866941438, 7272.263776919256, 7291.205305940801, 7309.073843879446, 7345.633869306609, 7399.238882256096, 7417.389447581807, 7428.3391570494, 7456.127930405625, 7489.772910837713, 7581.580630489448, 7647.101780151885, 7683.6732221633265, 7700.2534131052125, 7709.741507061574, 7731.652206632554, 7778.682152830672, 7834.640652411261, 7892.081856300185, 7931.825219971024, 7948.382677153539, 7961.811569981354, 7974.915951377833, 7987.2341687696835, 8030.512563186566, 8151.853934243145, 8273.38279435457, 8377.50006873169, 8414.116533280841, 8415.65151011682, 8417.084637084314, 8418.422012014731, 8422.452701372651, 8432.698683072585, 8442.24833540112, 8451.144637821179, 8459.428235108719, 8467.13754197287, 8476.518821891541, 8502.353358821583, 8537.131165828365, 8569.433984731684, 8599.423026204484, 8627.250131265453, 8652.951585144736, 8676.750568572812, 8698.807589743106, 8719.24007958399, 8738.15833579363, 8755.665897951305, 8771.859907045126, 8786.83144977601, 8795.192555572521, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8796.433739118856, 8842.86137915302, 9038.197445665513, 9240.447696279936, 9449.924784493756, 9666.958275939167, 9891.895705455632, 10125.10370814315, 10366.969233000747, 10617.900840584502, 10878.330096090045, 11148.713064443933, 11429.531912698116, 11721.296632494306, 12024.546888978946, 12339.854009610688, 12667.823125298319], "mean": 5542.7096514265895, "sd": 574.578390809582}', NULL);
INSERT INTO public.results VALUES ('cafd9cf1-3cea-4464-bce8-7cbf7cc484cd', '{"scheme":"expanding","rank_by":"mean_abs_log_error","common_years":[2020,2021],"models":[{"model":{"name":"naive","target":"returns","years":5,"cycle":1},"label":"naive","window":null,"rank":1,"scores":{"n":2,"n_percent":2,"mpe":3.521266968325792,"mape":4.878733031674209,"max_percent_error":8.4,"min_percent_error":-1.3574660633484164,"max_error":336.0,"min_error":-60.0,"mean_error":138.0,"mae":198.0,"rmse":241.3462243334252,"mase":0.6,"mean_abs_log_error":0.047162770873059146,"sum_percent_error":7.042533936651584,"sum_abs_percent_error":9.757466063348417,"rvf":116496.0,"years_best":2,"years_lowest_rvf":2,"error_autocorrelation":null,"crps":143.61967651037486,"coverage":[{"level":0.5,"coverage":0.5},{"level":0.8,"coverage":0.5},{"level":0.9,"coverage":1.0}]},"common_scores":{"n":2,"n_percent":2,"mpe":3.521266968325792,"mape":4.878733031674209,"max_percent_error":8.4,"min_percent_error":-1.3574660633484164,"max_error":336.0,"min_error":-60.0,"mean_error":138.0,"mae":198.0,"rmse":241.3462243334252,"mase":0.6,"mean_abs_log_error":0.047162770873059146,"sum_percent_error":7.042533936651584,"sum_abs_percent_error":9.757466063348417,"rvf":116496.0,"years_best":2,"years_lowest_rvf":2,"error_autocorrelation":null,"crps":143.61967651037486,"coverage":[{"level":0.5,"coverage":0.5},{"level":0.8,"coverage":0.5},{"level":0.9,"coverage":1.0}]},"ages":[],"years":[{"point":4360.0,"median":4359.999999999996,"intervals":[{"level":0.5,"lower":4193.371887592813,"upper":4533.249258489294},{"level":0.8,"lower":4038.128044211964,"upper":4707.527793044431},{"level":0.9,"lower":3938.592583983225,"upper":4826.495656673114}],"year":2020,"observed":4420.0,"percentile":59.457965971782215,"ages":[],"warnings":[]},{"point":4336.0,"median":4336.000000000002,"intervals":[{"level":0.5,"lower":4181.482621599752,"upper":4496.227224019209},{"level":0.8,"lower":4037.141778578082,"upper":4656.9818527953375},{"level":0.9,"lower":3944.3966924189103,"upper":4766.482041761962}],"year":2021,"observed":4000.0,"percentile":7.635904482710257,"ages":[],"warnings":[]}],"skipped":[]}],"warnings":[],"measure":"escapement","checks":[],"provenance":{"version":"0.1.0","model":{},"seed":1,"engine":null,"stock":"birch","revision":1,"stock_revisions":{},"covariate_revisions":{}}}', NULL, NULL);
INSERT INTO public.results VALUES ('f0a859c2-e46b-46e4-9c5a-9660a442e9bd', '{"year":2022,"measure":"escapement","ages":null,"rank_by":"mean_abs_log_error","common_years":[2014,2015,2016,2017,2018,2019,2020,2021],"verdict":"Only naive could be scored, on 8 years from 2014 to 2021, so there is nothing to rank it against.","models":[{"model":{"name":"naive","target":"returns","years":5,"cycle":1},"label":"naive","rank":1,"close_to_best":true,"scores":{"n":8,"n_percent":8,"mpe":-0.1404595461472301,"mape":4.698419317597038,"max_percent_error":8.4,"min_percent_error":-7.136563876651983,"max_error":336.0,"min_error":-324.0,"mean_error":-16.125,"mae":202.125,"rmse":230.30007598782942,"mase":0.6573170731707317,"mean_abs_log_error":0.046995101232364236,"sum_percent_error":-1.1236763691778409,"sum_abs_percent_error":37.5873545407763,"rvf":60615.0,"years_best":8,"years_lowest_rvf":8,"error_autocorrelation":-0.306559426715444,"crps":137.60925258082662,"coverage":[{"level":0.5,"coverage":0.375},{"level":0.8,"coverage":0.875},{"level":0.9,"coverage":1.0}]},"forecast":{"year":2022,"measure":"escapement","point":4312.0,"point_statistic":"mean","mean":4312.0,"median":4312.000000000003,"sd":243.66258884588544,"intervals":[{"level":0.5,"lower":4145.199796517647,"upper":4485.512137586266},{"level":0.8,"lower":3991.0208903998423,"upper":4658.793955382489},{"level":0.9,"lower":3893.1830376940384,"upper":4775.872035806722}],"quantiles":[{"p":0.025,"value":3803.0138950475016},{"p":0.05,"value":3893.1830376940384},{"p":0.1,"value":3991.0208903998423},{"p":0.25,"value":4145.199796517647},{"p":0.5,"value":4312.000000000003},{"p":0.75,"value":4485.512137586266},{"p":0.9,"value":4658.793955382489},{"p":0.95,"value":4775.872035806722},{"p":0.975,"value":4889.107563928}],"probabilities":[],"ages":[],"goal_ages":null,"goal_answered":true,"parameters":[],"diagnostics":{},"warnings":[],"checks":[],"excluded_years":[],"provenance":{"version":"0.1.0","model":{"name":"naive","target":"returns","years":5,"cycle":1},"seed":1,"engine":null,"stock":null,"revision":null,"stock_revisions":{},"covariate_revisions":{}},"history":[{"year":2010,"value":4000.0},{"year":2011,"value":4240.0},{"year":2012,"value":4480.0},{"year":2013,"value":4060.0},{"year":2014,"value":4300.0},{"year":2015,"value":4540.0},{"year":2016,"value":4120.0},{"year":2017,"value":4360.0},{"year":2018,"value":4600.0},{"year":2019,"value":4180.0},{"year":2020,"value":4420.0},{"year":2021,"value":4000.0}],"fits":[],"members":[],"adjustments":[],"blend":null,"scenarios":[],"inseason":null,"region":null,"stocks":[],"sum_of_points":null,"subtotals":[],"hindcast":null},"years":[{"point":4195.0,"median":4194.999999999999,"intervals":[{"level":0.5,"lower":3995.6217502038376,"upper":4404.327061014278},{"level":0.8,"lower":3779.652936257692,"upper":4655.989662750396},{"level":0.9,"lower":3611.3254093247565,"upper":4873.0100462728615}],"year":2014,"observed":4300.0,"percentile":63.81553114947154,"ages":[],"warnings":["Only 4 of the 5 years to average are known and whole."]},{"point":4216.0,"median":4216.000000000002,"intervals":[{"level":0.5,"lower":4046.1535092128174,"upper":4392.976183312948},{"level":0.8,"lower":3871.996147248684,"upper":4590.566551216771},{"level":0.9,"lower":3745.4297999334526,"upper":4745.69193642765}],"year":2015,"observed":4540.0,"percentile":87.3408689797025,"ages":[],"warnings":[]},{"point":4324.0,"median":4323.999999999996,"intervals":[{"level":0.5,"lower":4138.391337188149,"upper":4517.9332925783},{"level":0.8,"lower":3955.3707104827877,"upper":4726.984489835047},{"level":0.9,"lower":3828.6882718396364,"upper":4883.389472451428}],"year":2016,"observed":4120.0,"percentile":22.988572020372334,"ages":[],"warnings":[]},{"point":4300.0,"median":4300.0,"intervals":[{"level":0.5,"lower":4124.3314969263965,"upper":4483.150787898458},{"level":0.8,"lower":3954.7729293009875,"upper":4675.363246017802},{"level":0.9,"lower":3840.718756240396,"upper":4814.203062892182}],"year":2017,"observed":4360.0,"percentile":59.02417385091647,"ages":[],"warnings":[]},{"point":4276.0,"median":4276.0,"intervals":[{"level":0.5,"lower":4118.017938997902,"upper":4440.042824206191},{"level":0.8,"lower":3967.418123614233,"upper":4608.583070983078},{"level":0.9,"lower":3867.9468773834737,"upper":4727.101115816923}],"year":2018,"observed":4600.0,"percentile":89.49323369085143,"ages":[],"warnings":[]},{"point":4384.0,"median":4383.999999999999,"intervals":[{"level":0.5,"lower":4211.785875386419,"upper":4563.255723021925},{"level":0.8,"lower":4050.001650754789,"upper":4745.542757104335},{"level":0.9,"lower":3945.0652376299167,"upper":4871.771401059642}],"year":2019,"observed":4180.0,"percentile":21.267098687063733,"ages":[],"warnings":[]},{"point":4360.0,"median":4359.999999999996,"intervals":[{"level":0.5,"lower":4193.371887592813,"upper":4533.249258489294},{"level":0.8,"lower":4038.128044211964,"upper":4707.527793044431},{"level":0.9,"lower":3938.592583983225,"upper":4826.495656673114}],"year":2020,"observed":4420.0,"percentile":59.457965971782215,"ages":[],"warnings":[]},{"point":4336.0,"median":4336.000000000002,"intervals":[{"level":0.5,"lower":4181.482621599752,"upper":4496.227224019209},{"level":0.8,"lower":4037.141778578082,"upper":4656.9818527953375},{"level":0.9,"lower":3944.3966924189103,"upper":4766.482041761962}],"year":2021,"observed":4000.0,"percentile":7.635904482710257,"ages":[],"warnings":[]}],"warnings":[]}],"left_out":[],"history":[{"year":2010,"value":4000.0},{"year":2011,"value":4240.0},{"year":2012,"value":4480.0},{"year":2013,"value":4060.0},{"year":2014,"value":4300.0},{"year":2015,"value":4540.0},{"year":2016,"value":4120.0},{"year":2017,"value":4360.0},{"year":2018,"value":4600.0},{"year":2019,"value":4180.0},{"year":2020,"value":4420.0},{"year":2021,"value":4000.0}],"warnings":[],"checks":[],"provenance":{"version":"0.1.0","model":{},"seed":1,"engine":null,"stock":"birch","revision":1,"stock_revisions":{},"covariate_revisions":{}}}', NULL, NULL);
INSERT INTO public.revisions VALUES (1, 'returns', 1, 'import', '2026-12-24 17:42:58.715714+00', '8dd6cddb');
INSERT INTO public.revisions VALUES (1, 'returns', 2, 'api', '2026-12-24 17:43:07.761765+00', '8dd6cddb');
INSERT INTO public.revisions VALUES (2, 'sst', 1, 'api', '2026-12-24 17:43:07.809601+00', '8dd6cddb');
INSERT INTO public.revisions VALUES (3, 'returns', 1, 'api', '2026-12-24 17:43:07.970408+00', '8dd6cddb');
INSERT INTO public.revisions VALUES (4, 'returns', 1, 'api', '2026-12-24 17:43:08.08263+00', '8dd6cddb');
INSERT INTO public.stocks VALUES ('alder', 3, 'Alder Creek', NULL, 'North Arm', '{}', 'escapement', 0, 1);
INSERT INTO public.stocks VALUES ('taku', 1, 'Taku River', 'chinook', NULL, '{"targets": [], "escapement_goal": {"lower": 19000.0, "upper": 36000.0}, "ages": ["1.3", "1.4"]}', 'run', 0, 2);
INSERT INTO public.stocks VALUES ('birch', 4, 'Birch Creek', NULL, 'North Arm', '{}', 'escapement', 0, 1);
SELECT pg_catalog.setval('public.datasets_id_seq', 4, true);
SELECT pg_catalog.setval('public.jobs_number_seq', 9, true);
SELECT pg_catalog.setval('public.observations_id_seq', 114, true);
ALTER TABLE ONLY public.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);
ALTER TABLE ONLY public.api_keys
    ADD CONSTRAINT pk_api_keys PRIMARY KEY (id);
ALTER TABLE ONLY public.batches
    ADD CONSTRAINT pk_batches PRIMARY KEY (id);
ALTER TABLE ONLY public.counters
    ADD CONSTRAINT pk_counters PRIMARY KEY (name);
ALTER TABLE ONLY public.datasets
    ADD CONSTRAINT pk_datasets PRIMARY KEY (id);
ALTER TABLE ONLY public.idempotency_keys
    ADD CONSTRAINT pk_idempotency_keys PRIMARY KEY (owner, key);
ALTER TABLE ONLY public.issued_forecasts
    ADD CONSTRAINT pk_issued_forecasts PRIMARY KEY (stock_id, year);
ALTER TABLE ONLY public.issued_totals
    ADD CONSTRAINT pk_issued_totals PRIMARY KEY (region, year);
ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT pk_jobs PRIMARY KEY (number);
ALTER TABLE ONLY public.method_inputs
    ADD CONSTRAINT pk_method_inputs PRIMARY KEY (stock_id, series);
ALTER TABLE ONLY public.methods
    ADD CONSTRAINT pk_methods PRIMARY KEY (stock_id);
ALTER TABLE ONLY public.observations
    ADD CONSTRAINT pk_observations PRIMARY KEY (id);
ALTER TABLE ONLY public.result_checks
    ADD CONSTRAINT pk_result_checks PRIMARY KEY (job_id, "position");
ALTER TABLE ONLY public.result_intervals
    ADD CONSTRAINT pk_result_intervals PRIMARY KEY (job_id, "position");
ALTER TABLE ONLY public.result_models
    ADD CONSTRAINT pk_result_models PRIMARY KEY (job_id, "position");
ALTER TABLE ONLY public.result_probabilities
    ADD CONSTRAINT pk_result_probabilities PRIMARY KEY (job_id, "position");
ALTER TABLE ONLY public.result_stocks
    ADD CONSTRAINT pk_result_stocks PRIMARY KEY (job_id, "position");
ALTER TABLE ONLY public.result_summaries
    ADD CONSTRAINT pk_result_summaries PRIMARY KEY (job_id);
ALTER TABLE ONLY public.results
    ADD CONSTRAINT pk_results PRIMARY KEY (job_id);
ALTER TABLE ONLY public.revisions
    ADD CONSTRAINT pk_revisions PRIMARY KEY (dataset_id, series, revision);
ALTER TABLE ONLY public.stocks
    ADD CONSTRAINT pk_stocks PRIMARY KEY (id);
ALTER TABLE ONLY public.workers
    ADD CONSTRAINT pk_workers PRIMARY KEY (id);
ALTER TABLE ONLY public.api_keys
    ADD CONSTRAINT uq_api_keys_sha256 UNIQUE (sha256);
ALTER TABLE ONLY public.datasets
    ADD CONSTRAINT uq_datasets_kind_name UNIQUE (kind, name);
ALTER TABLE ONLY public.issued_forecasts
    ADD CONSTRAINT uq_issued_forecasts_job_id UNIQUE (job_id);
ALTER TABLE ONLY public.issued_totals
    ADD CONSTRAINT uq_issued_totals_job_id UNIQUE (job_id);
ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT uq_jobs_finish_order UNIQUE (finish_order);
ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT uq_jobs_id UNIQUE (id);
ALTER TABLE ONLY public.stocks
    ADD CONSTRAINT uq_stocks_dataset_id UNIQUE (dataset_id);
CREATE INDEX ix_jobs_batch ON public.jobs USING btree (batch_id, status);
CREATE INDEX ix_jobs_kind ON public.jobs USING btree (kind, number);
CREATE INDEX ix_jobs_queue ON public.jobs USING btree (status, priority, number);
CREATE INDEX ix_jobs_status ON public.jobs USING btree (kind, status, number);
CREATE INDEX ix_jobs_stock ON public.jobs USING btree (stock_id, kind, number);
CREATE INDEX ix_observations_series ON public.observations USING btree (dataset_id, series, removed_in);
CREATE INDEX ix_stocks_region ON public.stocks USING btree (region, id);
ALTER TABLE ONLY public.batches
    ADD CONSTRAINT fk_batches_created_by FOREIGN KEY (created_by) REFERENCES public.api_keys(id);
ALTER TABLE ONLY public.issued_forecasts
    ADD CONSTRAINT fk_issued_forecasts_issued_by FOREIGN KEY (issued_by) REFERENCES public.api_keys(id);
ALTER TABLE ONLY public.issued_forecasts
    ADD CONSTRAINT fk_issued_forecasts_job_id FOREIGN KEY (job_id) REFERENCES public.jobs(id);
ALTER TABLE ONLY public.issued_forecasts
    ADD CONSTRAINT fk_issued_forecasts_stock_id FOREIGN KEY (stock_id) REFERENCES public.stocks(id);
ALTER TABLE ONLY public.issued_totals
    ADD CONSTRAINT fk_issued_totals_issued_by FOREIGN KEY (issued_by) REFERENCES public.api_keys(id);
ALTER TABLE ONLY public.issued_totals
    ADD CONSTRAINT fk_issued_totals_job_id FOREIGN KEY (job_id) REFERENCES public.jobs(id);
ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT fk_jobs_batch_id FOREIGN KEY (batch_id) REFERENCES public.batches(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT fk_jobs_created_by FOREIGN KEY (created_by) REFERENCES public.api_keys(id);
ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT fk_jobs_stock_id FOREIGN KEY (stock_id) REFERENCES public.stocks(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.method_inputs
    ADD CONSTRAINT fk_method_inputs_stock_id FOREIGN KEY (stock_id) REFERENCES public.methods(stock_id) ON DELETE CASCADE;
ALTER TABLE ONLY public.methods
    ADD CONSTRAINT fk_methods_stock_id FOREIGN KEY (stock_id) REFERENCES public.stocks(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.observations
    ADD CONSTRAINT fk_observations_dataset_id FOREIGN KEY (dataset_id) REFERENCES public.datasets(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.result_checks
    ADD CONSTRAINT fk_result_checks_job_id FOREIGN KEY (job_id) REFERENCES public.jobs(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.result_intervals
    ADD CONSTRAINT fk_result_intervals_job_id FOREIGN KEY (job_id) REFERENCES public.jobs(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.result_models
    ADD CONSTRAINT fk_result_models_job_id FOREIGN KEY (job_id) REFERENCES public.jobs(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.result_probabilities
    ADD CONSTRAINT fk_result_probabilities_job_id FOREIGN KEY (job_id) REFERENCES public.jobs(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.result_stocks
    ADD CONSTRAINT fk_result_stocks_job_id FOREIGN KEY (job_id) REFERENCES public.jobs(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.result_summaries
    ADD CONSTRAINT fk_result_summaries_job_id FOREIGN KEY (job_id) REFERENCES public.jobs(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.results
    ADD CONSTRAINT fk_results_job_id FOREIGN KEY (job_id) REFERENCES public.jobs(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.revisions
    ADD CONSTRAINT fk_revisions_created_by FOREIGN KEY (created_by) REFERENCES public.api_keys(id);
ALTER TABLE ONLY public.revisions
    ADD CONSTRAINT fk_revisions_dataset_id FOREIGN KEY (dataset_id) REFERENCES public.datasets(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.stocks
    ADD CONSTRAINT fk_stocks_dataset_id FOREIGN KEY (dataset_id) REFERENCES public.datasets(id) ON DELETE CASCADE;
