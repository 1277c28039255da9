BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0001');
CREATE TABLE api_keys (
	id TEXT NOT NULL, 
	name TEXT NOT NULL, 
	access TEXT NOT NULL, 
	sha256 TEXT NOT NULL, 
	created_at DATETIME NOT NULL, 
	revoked_at DATETIME, 
	CONSTRAINT pk_api_keys PRIMARY KEY (id), 
	CONSTRAINT uq_api_keys_sha256 UNIQUE (sha256)
);
CREATE TABLE batches (
	id TEXT NOT NULL, 
	request JSON NOT NULL, 
	refused JSON NOT NULL, 
	created_at DATETIME NOT NULL, 
	created_by TEXT, 
	CONSTRAINT pk_batches PRIMARY KEY (id), 
	CONSTRAINT fk_batches_created_by FOREIGN KEY(created_by) REFERENCES api_keys (id)
);
INSERT INTO "batches" VALUES('c1b483e9-3c8d-41e9-980a-a6bb4d1770ef','{"stocks": ["creek", "nowhere"], "region": null, "ages": null, "first_year": null, "levels": [0.5, 0.8, 0.9], "seed": 1, "year": null, "model": {"name": "naive", "target": "returns", "years": 5, "cycle": 1}, "quantiles": [0.025, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.975], "thresholds": []}','[{"stock": "nowhere", "error": {"code": "not_found", "detail": "There is no stock ''nowhere''. Create it with PUT /v1/stocks/nowhere."}}]','2026-12-21 17:27:28.961876',NULL);
CREATE TABLE counters (
	name TEXT NOT NULL, 
	value BIGINT NOT NULL, 
	CONSTRAINT pk_counters PRIMARY KEY (name)
);
INSERT INTO "counters" VALUES('finish_order',7);
CREATE TABLE datasets (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	kind TEXT NOT NULL, 
	name TEXT NOT NULL, 
	revision INTEGER NOT NULL, 
	CONSTRAINT uq_datasets_kind_name UNIQUE (kind, name)
);
INSERT INTO "datasets" VALUES(1,'stock','taku',1);
INSERT INTO "datasets" VALUES(2,'stock','creek',4);
INSERT INTO "datasets" VALUES(3,'covariate','sst',1);
CREATE TABLE idempotency_keys (
	owner TEXT NOT NULL, 
	"key" TEXT NOT NULL, 
	request_sha256 TEXT NOT NULL, 
	resource_id TEXT NOT NULL, 
	CONSTRAINT pk_idempotency_keys PRIMARY KEY (owner, "key")
);
CREATE TABLE issued_forecasts (
	stock_id TEXT NOT NULL, 
	year INTEGER NOT NULL, 
	job_id TEXT NOT NULL, 
	note TEXT, 
	issued_at DATETIME NOT NULL, 
	issued_by TEXT, 
	CONSTRAINT pk_issued_forecasts PRIMARY KEY (stock_id, year), 
	CONSTRAINT fk_issued_forecasts_issued_by FOREIGN KEY(issued_by) REFERENCES api_keys (id), 
	CONSTRAINT fk_issued_forecasts_job_id FOREIGN KEY(job_id) REFERENCES jobs (id), 
	CONSTRAINT fk_issued_forecasts_stock_id FOREIGN KEY(stock_id) REFERENCES stocks (id), 
	CONSTRAINT uq_issued_forecasts_job_id UNIQUE (job_id)
);
INSERT INTO "issued_forecasts" VALUES('taku',2014,'e4fa03e4-c7ba-4692-9ecb-ff102f88a27a','As published','2026-12-21 17:27:29.162618',NULL);
CREATE TABLE jobs (
	number INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	id TEXT NOT NULL, 
	kind TEXT NOT NULL, 
	stock_id TEXT, 
	batch_id TEXT, 
	year INTEGER, 
	request JSON NOT NULL, 
	stocks JSON NOT NULL, 
	status TEXT NOT NULL, 
	progress DOUBLE NOT NULL, 
	error JSON, 
	priority INTEGER NOT NULL, 
	attempts INTEGER NOT NULL, 
	lease TEXT, 
	lease_until DOUBLE, 
	deliveries INTEGER NOT NULL, 
	deliver_at DOUBLE NOT NULL, 
	created_at DATETIME NOT NULL, 
	created_by TEXT, 
	started_at DATETIME, 
	finished_at DATETIME, 
	finish_order BIGINT, 
	CONSTRAINT fk_jobs_batch_id FOREIGN KEY(batch_id) REFERENCES batches (id) ON DELETE CASCADE, 
	CONSTRAINT fk_jobs_created_by FOREIGN KEY(created_by) REFERENCES api_keys (id), 
	CONSTRAINT fk_jobs_stock_id FOREIGN KEY(stock_id) REFERENCES stocks (id) ON DELETE CASCADE, 
	CONSTRAINT uq_jobs_finish_order UNIQUE (finish_order), 
	CONSTRAINT uq_jobs_id UNIQUE (id)
);
INSERT INTO "jobs" VALUES(1,'e4fa03e4-c7ba-4692-9ecb-ff102f88a27a','forecast','taku',NULL,2014,'{"covariate_revisions": {}, "stock": "taku", "revision": 1, "ages": ["1.3", "1.4"], "first_year": 1995, "levels": [0.5, 0.8, 0.9], "seed": 1, "year": 2014, "model": {"name": "sibling_linear", "target": "returns", "predictor": "previous", "common_years": false, "intercept": true, "errors": "iid", "recovery_rate": null, "covariates": []}, "quantiles": [0.025, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.975], "thresholds": []}','{"taku": {"name": "Taku River", "species": "chinook", "targets": {"targets": [{"name": "Directed fishing", "threshold": 33900.0}], "escapement_goal": {"lower": 19000.0, "upper": 36000.0}, "ages": ["1.3", "1.4"]}}}','succeeded',1.0,NULL,0,1,NULL,1.7978740578899958134e+09,0,0.0,'2026-12-21 17:27:18.943729',NULL,'2026-12-21 17:27:18.988800','2026-12-21 17:27:23.086848',1);
INSERT INTO "jobs" VALUES(2,'ea296916-5968-49e0-8535-fceede59da5f','forecast','taku',NULL,2014,'{"covariate_revisions": {}, "stock": "taku", "revision": 1, "ages": null, "first_year": null, "levels": [0.5, 0.8, 0.9], "seed": 1, "year": 2014, "model": {"name": "naive", "target": "returns", "years": 5, "cycle": 1}, "quantiles": [0.025, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.975], "thresholds": []}','{"taku": {"name": "Taku River", "species": "chinook", "targets": {"targets": [{"name": "Directed fishing", "threshold": 33900.0}], "escapement_goal": {"lower": 19000.0, "upper": 36000.0}, "ages": ["1.3", "1.4"]}}}','succeeded',1.0,NULL,0,1,NULL,1.79787405827100372317e+09,0,0.0,'2026-12-21 17:27:23.231221',NULL,'2026-12-21 17:27:23.270734','2026-12-21 17:27:23.363494',2);
INSERT INTO "jobs" VALUES(3,'8db4cc80-fb4e-4b8d-81dc-f2501b247360','forecast','creek',NULL,2014,'{"covariate_revisions": {}, "stock": "creek", "revision": 4, "ages": null, "first_year": null, "levels": [0.5, 0.8, 0.9], "seed": 1, "year": 2014, "model": {"name": "ensemble", "target": "returns", "covariates": [], "members": null}, "quantiles": [0.025, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.975], "thresholds": []}','{"creek": {"name": "Invented Creek", "species": null, "targets": {"targets": [], "escapement_goal": null, "ages": null}}}','succeeded',1.0,NULL,0,1,NULL,1.79787405847900891306e+09,0,0.0,'2026-12-21 17:27:23.461543',NULL,'2026-12-21 17:27:23.479188','2026-12-21 17:27:23.554958',3);
INSERT INTO "jobs" VALUES(4,'c2830be9-7fca-4ce6-be75-ca03c6129f3d','forecast','creek',NULL,2014,'{"covariate_revisions": {}, "stock": "creek", "revision": 4, "ages": null, "first_year": null, "levels": [0.5, 0.8, 0.9], "seed": 1, "year": 2014, "model": {"name": "naive", "target": "harvest", "years": 5, "cycle": 1}, "quantiles": [0.025, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.975], "thresholds": []}','{"creek": {"name": "Invented Creek", "species": null, "targets": {"targets": [], "escapement_goal": null, "ages": null}}}','succeeded',1.0,NULL,0,1,NULL,1.79787405869099736212e+09,0,0.0,'2026-12-21 17:27:23.658344',NULL,'2026-12-21 17:27:23.690971','2026-12-21 17:27:23.739416',4);
INSERT INTO "jobs" VALUES(5,'34f75634-ec78-416d-b51e-48da8cd420a9','hindcast','creek',NULL,NULL,'{"covariate_revisions": {}, "stock": "creek", "revision": 4, "ages": null, "first_year": null, "levels": [0.5, 0.8, 0.9], "seed": 1, "models": null, "columbia": null, "scheme": "expanding", "windows": [], "years": [2012, 2013], "rank_by": "mean_abs_log_error"}','{"creek": {"name": "Invented Creek", "species": null, "targets": {"targets": [], "escapement_goal": null, "ages": null}}}','succeeded',1.0,NULL,0,1,NULL,1.79787405884698128699e+09,0,0.0,'2026-12-21 17:27:23.816272',NULL,'2026-12-21 17:27:23.847400','2026-12-21 17:27:23.934640',5);
INSERT INTO "jobs" VALUES(6,'d79cb0ac-e979-491e-a11c-90fe68ada4a8','regional_forecast',NULL,NULL,2014,'{"stocks": ["creek", "taku"], "region": null, "covariate_revisions": {}, "ages": null, "first_year": null, "levels": [0.5, 0.8, 0.9], "seed": 1, "year": 2014, "model": {"name": "naive", "target": "returns", "years": 5, "cycle": 1}, "quantiles": [0.025, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.975], "thresholds": [], "revisions": {"creek": 4, "taku": 1}}','{"creek": {"name": "Invented Creek", "species": null, "targets": {"targets": [], "escapement_goal": null, "ages": null}}, "taku": {"name": "Taku River", "species": "chinook", "targets": {"targets": [{"name": "Directed fishing", "threshold": 33900.0}], "escapement_goal": {"lower": 19000.0, "upper": 36000.0}, "ages": ["1.3", "1.4"]}}}','succeeded',1.0,NULL,0,1,NULL,1.7978740636780152321e+09,0,0.0,'2026-12-21 17:27:24.068626',NULL,'2026-12-21 17:27:24.100144','2026-12-21 17:27:28.884499',6);
INSERT INTO "jobs" VALUES(7,'24eb1be8-d4a7-4083-9553-e1413dc0910a','forecast','creek','c1b483e9-3c8d-41e9-980a-a6bb4d1770ef',2014,'{"covariate_revisions": {}, "stock": "creek", "revision": 4, "ages": null, "first_year": null, "levels": [0.5, 0.8, 0.9], "seed": 1, "year": 2014, "model": {"name": "naive", "target": "returns", "years": 5, "cycle": 1}, "quantiles": [0.025, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.975], "thresholds": []}','{"creek": {"name": "Invented Creek", "species": null, "targets": {"targets": [], "escapement_goal": null, "ages": null}}}','succeeded',1.0,NULL,1,1,NULL,1.79787406398998284343e+09,0,0.0,'2026-12-21 17:27:28.963135',NULL,'2026-12-21 17:27:28.989440','2026-12-21 17:27:29.018249',7);
INSERT INTO "jobs" VALUES(8,'10f445db-ab1f-42a5-b52d-d267ddc65f74','forecast','taku',NULL,2014,'{"covariate_revisions": {}, "stock": "taku", "revision": 1, "ages": ["1.3", "1.4"], "first_year": 1995, "levels": [0.5, 0.8, 0.9], "seed": 1, "year": 2014, "model": {"name": "sibling_linear", "target": "returns", "predictor": "previous", "common_years": false, "intercept": true, "errors": "iid", "recovery_rate": null, "covariates": []}, "quantiles": [0.025, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.975], "thresholds": []}','{"taku": {"name": "Taku River", "species": "chinook", "targets": {"targets": [{"name": "Directed fishing", "threshold": 33900.0}], "escapement_goal": {"lower": 19000.0, "upper": 36000.0}, "ages": ["1.3", "1.4"]}}}','queued',0.0,NULL,0,0,NULL,NULL,0,0.0,'2026-12-21 17:27:43.986589',NULL,NULL,NULL,NULL);
INSERT INTO "jobs" VALUES(9,'a9da0192-fd3a-4b3e-aa8e-2ebdc3adde8d','forecast','creek',NULL,2014,'{"covariate_revisions": {"sst": 1}, "stock": "creek", "revision": 4, "ages": null, "first_year": null, "levels": [0.5, 0.8, 0.9], "seed": 1, "year": 2014, "model": {"name": "regression", "target": "returns", "covariates": [{"series": "sst", "timing": "return_year", "offset": -1, "freshwater_age": null, "months": null}]}, "quantiles": [0.025, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.975], "thresholds": []}','{"creek": {"name": "Invented Creek", "species": null, "targets": {"targets": [], "escapement_goal": null, "ages": null}}}','queued',0.0,NULL,0,0,NULL,NULL,0,0.0,'2026-12-21 17:27:44.119524',NULL,NULL,NULL,NULL);
INSERT INTO "jobs" VALUES(10,'c611d261-3678-4c07-853a-167f2e15dc0d','hindcast','creek',NULL,NULL,'{"covariate_revisions": {}, "stock": "creek", "revision": 4, "ages": null, "first_year": null, "levels": [0.5, 0.8, 0.9], "seed": 1, "models": null, "columbia": null, "scheme": "expanding", "windows": [], "years": [2012, 2013], "rank_by": "mean_abs_log_error"}','{"creek": {"name": "Invented Creek", "species": null, "targets": {"targets": [], "escapement_goal": null, "ages": null}}}','queued',0.0,NULL,0,0,NULL,NULL,0,0.0,'2026-12-21 17:27:44.196156',NULL,NULL,NULL,NULL);
INSERT INTO "jobs" VALUES(11,'88978f82-1195-43d7-bd88-89db9786307e','regional_forecast',NULL,NULL,2014,'{"stocks": ["creek", "taku"], "region": null, "covariate_revisions": {}, "ages": null, "first_year": null, "levels": [0.5, 0.8, 0.9], "seed": 1, "year": 2014, "model": {"name": "naive", "target": "returns", "years": 5, "cycle": 1}, "quantiles": [0.025, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.975], "thresholds": [], "revisions": {"creek": 4, "taku": 1}}','{"creek": {"name": "Invented Creek", "species": null, "targets": {"targets": [], "escapement_goal": null, "ages": null}}, "taku": {"name": "Taku River", "species": "chinook", "targets": {"targets": [{"name": "Directed fishing", "threshold": 33900.0}], "escapement_goal": {"lower": 19000.0, "upper": 36000.0}, "ages": ["1.3", "1.4"]}}}','queued',0.0,NULL,0,0,NULL,NULL,0,0.0,'2026-12-21 17:27:44.316807',NULL,NULL,NULL,NULL);
CREATE TABLE observations (
	id INTEGER NOT NULL, 
	dataset_id INTEGER NOT NULL, 
	series TEXT NOT NULL, 
	year INTEGER NOT NULL, 
	date DATE, 
	age TEXT, 
	value DOUBLE NOT NULL, 
	se DOUBLE, 
	added_in INTEGER NOT NULL, 
	removed_in INTEGER, 
	CONSTRAINT pk_observations PRIMARY KEY (id), 
	CONSTRAINT fk_observations_dataset_id FOREIGN KEY(dataset_id) REFERENCES datasets (id) ON DELETE CASCADE
);
INSERT INTO "observations" VALUES(1,1,'returns',1995,NULL,'1.2',34471.0,3870.0,1,NULL);
INSERT INTO "observations" VALUES(2,1,'returns',1995,NULL,'1.3',16559.0,2001.0,1,NULL);
INSERT INTO "observations" VALUES(3,1,'returns',1995,NULL,'1.4',22105.0,2610.0,1,NULL);
INSERT INTO "observations" VALUES(4,1,'returns',1995,NULL,'1.5',753.0,180.0,1,NULL);
INSERT INTO "observations" VALUES(5,1,'returns',1996,NULL,'1.2',8685.0,1230.0,1,NULL);
INSERT INTO "observations" VALUES(6,1,'returns',1996,NULL,'1.3',79109.0,7721.0,1,NULL);
INSERT INTO "observations" VALUES(7,1,'returns',1996,NULL,'1.4',10969.0,1324.0,1,NULL);
INSERT INTO "observations" VALUES(8,1,'returns',1996,NULL,'1.5',214.0,89.0,1,NULL);
INSERT INTO "observations" VALUES(9,1,'returns',1997,NULL,'1.2',2880.0,641.0,1,NULL);
INSERT INTO "observations" VALUES(10,1,'returns',1997,NULL,'1.3',47381.0,6605.0,1,NULL);
INSERT INTO "observations" VALUES(11,1,'returns',1997,NULL,'1.4',78242.0,11128.0,1,NULL);
INSERT INTO "observations" VALUES(12,1,'returns',1997,NULL,'1.5',0.0,0.0,1,NULL);
INSERT INTO "observations" VALUES(13,1,'returns',1998,NULL,'1.2',8763.0,2006.0,1,NULL);
INSERT INTO "observations" VALUES(14,1,'returns',1998,NULL,'1.3',10156.0,2902.0,1,NULL);
INSERT INTO "observations" VALUES(15,1,'returns',1998,NULL,'1.4',22721.0,7132.0,1,NULL);
INSERT INTO "observations" VALUES(16,1,'returns',1998,NULL,'1.5',860.0,271.0,1,NULL);
INSERT INTO "observations" VALUES(17,1,'returns',1999,NULL,'1.2',12009.0,1476.0,1,NULL);
INSERT INTO "observations" VALUES(18,1,'returns',1999,NULL,'1.3',14139.0,2212.0,1,NULL);
INSERT INTO "observations" VALUES(19,1,'returns',1999,NULL,'1.4',4538.0,711.0,1,NULL);
INSERT INTO "observations" VALUES(20,1,'returns',1999,NULL,'1.5',253.0,105.0,1,NULL);
INSERT INTO "observations" VALUES(21,1,'returns',2000,NULL,'1.2',10778.0,1768.0,1,NULL);
INSERT INTO "observations" VALUES(22,1,'returns',2000,NULL,'1.3',27455.0,3748.0,1,NULL);
INSERT INTO "observations" VALUES(23,1,'returns',2000,NULL,'1.4',10300.0,1484.0,1,NULL);
INSERT INTO "observations" VALUES(24,1,'returns',2000,NULL,'1.5',104.0,62.0,1,NULL);
INSERT INTO "observations" VALUES(25,1,'returns',2001,NULL,'1.2',5918.0,908.0,1,NULL);
INSERT INTO "observations" VALUES(26,1,'returns',2001,NULL,'1.3',40142.0,5192.0,1,NULL);
INSERT INTO "observations" VALUES(27,1,'returns',2001,NULL,'1.4',10729.0,1443.0,1,NULL);
INSERT INTO "observations" VALUES(28,1,'returns',2001,NULL,'1.5',80.0,30.0,1,NULL);
INSERT INTO "observations" VALUES(29,1,'returns',2002,NULL,'1.2',8221.0,1139.0,1,NULL);
INSERT INTO "observations" VALUES(30,1,'returns',2002,NULL,'1.3',36649.0,6529.0,1,NULL);
INSERT INTO "observations" VALUES(31,1,'returns',2002,NULL,'1.4',23332.0,4248.0,1,NULL);
INSERT INTO "observations" VALUES(32,1,'returns',2002,NULL,'1.5',247.0,82.0,1,NULL);
INSERT INTO "observations" VALUES(33,1,'returns',2003,NULL,'1.2',18842.0,1994.0,1,NULL);
INSERT INTO "observations" VALUES(34,1,'returns',2003,NULL,'1.3',25388.0,3984.0,1,NULL);
INSERT INTO "observations" VALUES(35,1,'returns',2003,NULL,'1.4',15565.0,2371.0,1,NULL);
INSERT INTO "observations" VALUES(36,1,'returns',2003,NULL,'1.5',131.0,57.0,1,NULL);
INSERT INTO "observations" VALUES(37,1,'returns',2004,NULL,'1.2',27462.0,2318.0,1,NULL);
INSERT INTO "observations" VALUES(38,1,'returns',2004,NULL,'1.3',62156.0,7399.0,1,NULL);
INSERT INTO "observations" VALUES(39,1,'returns',2004,NULL,'1.4',15562.0,1971.0,1,NULL);
INSERT INTO "observations" VALUES(40,1,'returns',2004,NULL,'1.5',330.0,112.0,1,NULL);
INSERT INTO "observations" VALUES(41,1,'returns',2005,NULL,'1.2',10123.0,841.0,1,NULL);
INSERT INTO "observations" VALUES(42,1,'returns',2005,NULL,'1.3',48274.0,3368.0,1,NULL);
INSERT INTO "observations" VALUES(43,1,'returns',2005,NULL,'1.4',18654.0,1312.0,1,NULL);
INSERT INTO "observations" VALUES(44,1,'returns',2005,NULL,'1.5',194.0,66.0,1,NULL);
INSERT INTO "observations" VALUES(45,1,'returns',2006,NULL,'1.2',4363.0,537.0,1,NULL);
INSERT INTO "observations" VALUES(46,1,'returns',2006,NULL,'1.3',29536.0,2690.0,1,NULL);
INSERT INTO "observations" VALUES(47,1,'returns',2006,NULL,'1.4',31482.0,2779.0,1,NULL);
INSERT INTO "observations" VALUES(48,1,'returns',2006,NULL,'1.5',467.0,100.0,1,NULL);
INSERT INTO "observations" VALUES(49,1,'returns',2007,NULL,'1.2',8348.0,1481.0,1,NULL);
INSERT INTO "observations" VALUES(50,1,'returns',2007,NULL,'1.3',10842.0,1784.0,1,NULL);
INSERT INTO "observations" VALUES(51,1,'returns',2007,NULL,'1.4',7434.0,1335.0,1,NULL);
INSERT INTO "observations" VALUES(52,1,'returns',2007,NULL,'1.5',283.0,119.0,1,NULL);
INSERT INTO "observations" VALUES(53,1,'returns',2008,NULL,'1.2',13888.0,999.0,1,NULL);
INSERT INTO "observations" VALUES(54,1,'returns',2008,NULL,'1.3',26737.0,1749.0,1,NULL);
INSERT INTO "observations" VALUES(55,1,'returns',2008,NULL,'1.4',4851.0,411.0,1,NULL);
INSERT INTO "observations" VALUES(56,1,'returns',2008,NULL,'1.5',31.0,24.0,1,NULL);
INSERT INTO "observations" VALUES(57,1,'returns',2009,NULL,'1.2',12627.0,1240.0,1,NULL);
INSERT INTO "observations" VALUES(58,1,'returns',2009,NULL,'1.3',24175.0,1761.0,1,NULL);
INSERT INTO "observations" VALUES(59,1,'returns',2009,NULL,'1.4',9115.0,650.0,1,NULL);
INSERT INTO "observations" VALUES(60,1,'returns',2009,NULL,'1.5',114.0,61.0,1,NULL);
INSERT INTO "observations" VALUES(61,1,'returns',2010,NULL,'1.2',9098.0,798.0,1,NULL);
INSERT INTO "observations" VALUES(62,1,'returns',2010,NULL,'1.3',27123.0,1847.0,1,NULL);
INSERT INTO "observations" VALUES(63,1,'returns',2010,NULL,'1.4',6712.0,494.0,1,NULL);
INSERT INTO "observations" VALUES(64,1,'returns',2010,NULL,'1.5',488.0,12.0,1,NULL);
INSERT INTO "observations" VALUES(65,1,'returns',2011,NULL,'1.2',15216.0,1680.0,1,NULL);
INSERT INTO "observations" VALUES(66,1,'returns',2011,NULL,'1.3',27028.0,2824.0,1,NULL);
INSERT INTO "observations" VALUES(67,1,'returns',2011,NULL,'1.4',5700.0,541.0,1,NULL);
INSERT INTO "observations" VALUES(68,1,'returns',2011,NULL,'1.5',143.0,18.0,1,NULL);
INSERT INTO "observations" VALUES(69,1,'returns',2012,NULL,'1.2',5165.0,836.0,1,NULL);
INSERT INTO "observations" VALUES(70,1,'returns',2012,NULL,'1.3',18162.0,1632.0,1,NULL);
INSERT INTO "observations" VALUES(71,1,'returns',2012,NULL,'1.4',6999.0,679.0,1,NULL);
INSERT INTO "observations" VALUES(72,1,'returns',2012,NULL,'1.5',61.0,44.0,1,NULL);
INSERT INTO "observations" VALUES(73,1,'returns',2013,NULL,'1.2',5646.0,835.0,1,NULL);
INSERT INTO "observations" VALUES(74,1,'returns',2013,NULL,'1.3',16379.0,1625.0,1,NULL);
INSERT INTO "observations" VALUES(75,1,'returns',2013,NULL,'1.4',6060.0,677.0,1,NULL);
INSERT INTO "observations" VALUES(76,1,'returns',2013,NULL,'1.5',88.0,45.0,1,NULL);
INSERT INTO "observations" VALUES(77,2,'returns',2004,NULL,NULL,820.0,NULL,1,NULL);
INSERT INTO "observations" VALUES(78,2,'returns',2005,NULL,NULL,1140.0,NULL,1,3);
INSERT INTO "observations" VALUES(79,2,'returns',2006,NULL,NULL,960.0,NULL,1,NULL);
INSERT INTO "observations" VALUES(80,2,'returns',2007,NULL,NULL,1510.0,NULL,1,NULL);
INSERT INTO "observations" VALUES(81,2,'returns',2008,NULL,NULL,700.0,NULL,1,NULL);
INSERT INTO "observations" VALUES(82,2,'returns',2009,NULL,NULL,1230.0,NULL,1,NULL);
INSERT INTO "observations" VALUES(83,2,'returns',2010,NULL,NULL,1010.0,NULL,1,NULL);
INSERT INTO "observations" VALUES(84,2,'returns',2011,NULL,NULL,880.0,NULL,1,NULL);
INSERT INTO "observations" VALUES(85,2,'returns',2012,NULL,NULL,1390.0,NULL,1,NULL);
INSERT INTO "observations" VALUES(86,2,'returns',2013,NULL,NULL,1075.0,NULL,1,NULL);
INSERT INTO "observations" VALUES(87,2,'harvest',2004,NULL,NULL,328.0,NULL,2,NULL);
INSERT INTO "observations" VALUES(88,2,'harvest',2005,NULL,NULL,456.0,NULL,2,NULL);
INSERT INTO "observations" VALUES(89,2,'harvest',2006,NULL,NULL,384.0,NULL,2,NULL);
INSERT INTO "observations" VALUES(90,2,'harvest',2007,NULL,NULL,604.0,NULL,2,NULL);
INSERT INTO "observations" VALUES(91,2,'harvest',2008,NULL,NULL,280.0,NULL,2,NULL);
INSERT INTO "observations" VALUES(92,2,'harvest',2009,NULL,NULL,492.0,NULL,2,NULL);
INSERT INTO "observations" VALUES(93,2,'harvest',2010,NULL,NULL,404.0,NULL,2,NULL);
INSERT INTO "observations" VALUES(94,2,'harvest',2011,NULL,NULL,352.0,NULL,2,NULL);
INSERT INTO "observations" VALUES(95,2,'harvest',2012,NULL,NULL,556.0,NULL,2,NULL);
INSERT INTO "observations" VALUES(96,2,'harvest',2013,NULL,NULL,430.0,NULL,2,NULL);
INSERT INTO "observations" VALUES(97,2,'returns',2005,NULL,NULL,1150.0,NULL,3,NULL);
INSERT INTO "observations" VALUES(98,2,'weir',2013,'2013-07-01',NULL,12.0,NULL,4,NULL);
INSERT INTO "observations" VALUES(99,2,'weir',2013,'2013-07-02',NULL,30.0,NULL,4,NULL);
INSERT INTO "observations" VALUES(100,3,'sst',2000,NULL,NULL,-0.6,NULL,1,NULL);
INSERT INTO "observations" VALUES(101,3,'sst',2001,NULL,NULL,0.0,NULL,1,NULL);
INSERT INTO "observations" VALUES(102,3,'sst',2002,NULL,NULL,0.6,NULL,1,NULL);
INSERT INTO "observations" VALUES(103,3,'sst',2003,NULL,NULL,-0.3,NULL,1,NULL);
INSERT INTO "observations" VALUES(104,3,'sst',2004,NULL,NULL,0.3,NULL,1,NULL);
INSERT INTO "observations" VALUES(105,3,'sst',2005,NULL,NULL,-0.6,NULL,1,NULL);
INSERT INTO "observations" VALUES(106,3,'sst',2006,NULL,NULL,0.0,NULL,1,NULL);
INSERT INTO "observations" VALUES(107,3,'sst',2007,NULL,NULL,0.6,NULL,1,NULL);
INSERT INTO "observations" VALUES(108,3,'sst',2008,NULL,NULL,-0.3,NULL,1,NULL);
INSERT INTO "observations" VALUES(109,3,'sst',2009,NULL,NULL,0.3,NULL,1,NULL);
INSERT INTO "observations" VALUES(110,3,'sst',2010,NULL,NULL,-0.6,NULL,1,NULL);
INSERT INTO "observations" VALUES(111,3,'sst',2011,NULL,NULL,0.0,NULL,1,NULL);
INSERT INTO "observations" VALUES(112,3,'sst',2012,NULL,NULL,0.6,NULL,1,NULL);
INSERT INTO "observations" VALUES(113,3,'sst',2013,NULL,NULL,-0.3,NULL,1,NULL);
CREATE TABLE result_intervals (
	job_id TEXT NOT NULL, 
	position INTEGER NOT NULL, 
	level DOUBLE NOT NULL, 
	lower DOUBLE NOT NULL, 
	upper DOUBLE NOT NULL, 
	CONSTRAINT pk_result_intervals PRIMARY KEY (job_id, position), 
	CONSTRAINT fk_result_intervals_job_id FOREIGN KEY(job_id) REFERENCES jobs (id) ON DELETE CASCADE
);
INSERT INTO "result_intervals" VALUES('e4fa03e4-c7ba-4692-9ecb-ff102f88a27a',0,0.5,1.34852524066503701757e+04,3.45954285291576234154e+04);
INSERT INTO "result_intervals" VALUES('e4fa03e4-c7ba-4692-9ecb-ff102f88a27a',1,0.8,3.98534389393339370149e+03,44095.3370418746);
INSERT INTO "result_intervals" VALUES('e4fa03e4-c7ba-4692-9ecb-ff102f88a27a',2,0.9,0.0,4.97806499022549396593e+04);
INSERT INTO "result_intervals" VALUES('ea296916-5968-49e0-8535-fceede59da5f',0,0.5,2.85297880474411940671e+04,5.39153221006127205327e+04);
INSERT INTO "result_intervals" VALUES('ea296916-5968-49e0-8535-fceede59da5f',1,0.8,2.11566745423222891996e+04,7.27048435217438091069e+04);
INSERT INTO "result_intervals" VALUES('ea296916-5968-49e0-8535-fceede59da5f',2,0.9,1.74975758500220799759e+04,87908.9037946969);
INSERT INTO "result_intervals" VALUES('8db4cc80-fb4e-4b8d-81dc-f2501b247360',0,0.5,9.44376675856266842822e+02,1.30675009344759973824e+03);
INSERT INTO "result_intervals" VALUES('8db4cc80-fb4e-4b8d-81dc-f2501b247360',1,0.8,8.07954541447843212122e+02,1.52739324568122901838e+03);
INSERT INTO "result_intervals" VALUES('8db4cc80-fb4e-4b8d-81dc-f2501b247360',2,0.9,729.48759458717,1.69168649142455706168e+03);
INSERT INTO "result_intervals" VALUES('c2830be9-7fca-4ce6-be75-ca03c6129f3d',0,0.5,3.72362797077378729674e+02,536.117575565735);
INSERT INTO "result_intervals" VALUES('c2830be9-7fca-4ce6-be75-ca03c6129f3d',1,0.8,3.12136132222761489177e+02,6.39561458580291514403e+02);
INSERT INTO "result_intervals" VALUES('c2830be9-7fca-4ce6-be75-ca03c6129f3d',2,0.9,2.77748370481065705913e+02,7.18744954846131236083e+02);
INSERT INTO "result_intervals" VALUES('d79cb0ac-e979-491e-a11c-90fe68ada4a8',0,0.5,3.14090994455474283313e+04,5.20382000837550876904e+04);
INSERT INTO "result_intervals" VALUES('d79cb0ac-e979-491e-a11c-90fe68ada4a8',1,0.8,2.49034706102923701111e+04,6.58383300644480477792e+04);
INSERT INTO "result_intervals" VALUES('d79cb0ac-e979-491e-a11c-90fe68ada4a8',2,0.9,21562.6640072218,7.63178304280204174592e+04);
INSERT INTO "result_intervals" VALUES('24eb1be8-d4a7-4083-9553-e1413dc0910a',0,0.5,9.30441905870434652573e+02,1.34096389267074027882e+03);
INSERT INTO "result_intervals" VALUES('24eb1be8-d4a7-4083-9553-e1413dc0910a',1,0.8,7.79573226430838872157e+02,1.60047697598897889297e+03);
INSERT INTO "result_intervals" VALUES('24eb1be8-d4a7-4083-9553-e1413dc0910a',2,0.9,6.93466339245978588209e+02,1.79920629075758824917e+03);
CREATE TABLE result_probabilities (
	job_id TEXT NOT NULL, 
	position INTEGER NOT NULL, 
	name TEXT, 
	threshold DOUBLE NOT NULL, 
	above DOUBLE NOT NULL, 
	below DOUBLE NOT NULL, 
	CONSTRAINT pk_result_probabilities PRIMARY KEY (job_id, position), 
	CONSTRAINT fk_result_probabilities_job_id FOREIGN KEY(job_id) REFERENCES jobs (id) ON DELETE CASCADE
);
INSERT INTO "result_probabilities" VALUES('e4fa03e4-c7ba-4692-9ecb-ff102f88a27a',0,'Directed fishing',33900.0,2.64330747856632131131e-01,7.35669252143367868868e-01);
INSERT INTO "result_probabilities" VALUES('ea296916-5968-49e0-8535-fceede59da5f',0,'Directed fishing',33900.0,6.22045881293677105361e-01,3.77954118706322950149e-01);
CREATE TABLE result_summaries (
	job_id TEXT NOT NULL, 
	model TEXT NOT NULL, 
	target TEXT NOT NULL, 
	ages TEXT, 
	revision INTEGER, 
	point DOUBLE NOT NULL, 
	point_statistic TEXT NOT NULL, 
	mean DOUBLE NOT NULL, 
	median DOUBLE NOT NULL, 
	sd DOUBLE NOT NULL, 
	warning_count INTEGER NOT NULL, 
	CONSTRAINT pk_result_summaries PRIMARY KEY (job_id), 
	CONSTRAINT fk_result_summaries_job_id FOREIGN KEY(job_id) REFERENCES jobs (id) ON DELETE CASCADE
);
INSERT INTO "result_summaries" VALUES('e4fa03e4-c7ba-4692-9ecb-ff102f88a27a','sibling_linear','returns','1.3 1.4',1,2.40403404679039958864e+04,'median',2.40403404679039958864e+04,2.40403404679039958864e+04,1.56489969761366191957e+04,0);
INSERT INTO "result_summaries" VALUES('ea296916-5968-49e0-8535-fceede59da5f','naive','returns',NULL,1,39219.8,'median',4.36049090934412379282e+04,3.92198000000000392903e+04,2.11884979871817231479e+04,1);
INSERT INTO "result_summaries" VALUES('8db4cc80-fb4e-4b8d-81dc-f2501b247360','ensemble','returns',NULL,4,1.11088447168232096369e+03,'median',1.14119797146463042736e+03,1.11088447168232141851e+03,2.68412215806429685469e+02,0);
INSERT INTO "result_summaries" VALUES('c2830be9-7fca-4ce6-be75-ca03c6129f3d','naive','harvest',NULL,4,446.8,'median',4.62080500198004926913e+02,4.46800000000000068194e+02,1.2187837511691201087e+02,0);
INSERT INTO "result_summaries" VALUES('d79cb0ac-e979-491e-a11c-90fe68ada4a8','naive','returns',NULL,NULL,4.03870379014414065737e+04,'median',4.36106302491048918468e+04,4.03870379014414065737e+04,1.78474223072629210951e+04,0);
INSERT INTO "result_summaries" VALUES('24eb1be8-d4a7-4083-9553-e1413dc0910a','naive','returns',NULL,4,1117.0,'median',1.15541460963495296705e+03,1.1170000000000002274e+03,3.05616417185979400979e+02,0);
CREATE TABLE results (
	job_id TEXT NOT NULL, 
	body TEXT NOT NULL, 
	distribution JSON, 
	CONSTRAINT pk_results PRIMARY KEY (job_id), 
	CONSTRAINT fk_results_job_id FOREIGN KEY(job_id) REFERENCES jobs (id) ON DELETE CASCADE
);
INSERT INTO "results" VALUES('e4fa03e4-c7ba-4692-9ecb-ff102f88a27a','{"year":2014,"point":24040.340467903996,"point_statistic":"median","mean":24040.340467903996,"median":24040.340467903996,"sd":15648.99697613662,"intervals":[{"level":0.5,"lower":13485.25240665037,"upper":34595.42852915762},{"level":0.8,"lower":3985.3438939333937,"upper":44095.3370418746},{"level":0.9,"lower":0.0,"upper":49780.64990225494}],"quantiles":[{"p":0.025,"value":0.0},{"p":0.05,"value":0.0},{"p":0.1,"value":3985.3438939333937},{"p":0.25,"value":13485.25240665037},{"p":0.5,"value":24040.340467903996},{"p":0.75,"value":34595.42852915762},{"p":0.9,"value":44095.3370418746},{"p":0.95,"value":49780.64990225494},{"p":0.975,"value":54711.81093530798}],"probabilities":[{"name":"Directed fishing","threshold":33900.0,"above":0.26433074785663213,"below":0.7356692521433679}],"ages":[{"point":20267.437409549828,"median":20267.437409549828,"intervals":[{"level":0.5,"lower":11980.777677659968,"upper":28554.097141439688},{"level":0.8,"lower":4216.525821744091,"upper":36318.34899735556},{"level":0.9,"lower":0.0,"upper":41230.87431150561}],"age":"1.3"},{"point":3772.903058354166,"median":3772.903058354166,"intervals":[{"level":0.5,"lower":0.0,"upper":10698.841669691257},{"level":0.8,"lower":0.0,"upper":17188.1550307902},{"level":0.9,"lower":0.0,"upper":21294.01310307323}],"age":"1.4"}],"parameters":[{"name":"intercept","age":"1.3","estimate":10172.993329133697,"se":4984.6489197970795},{"name":"slope","age":"1.3","estimate":1.7878930358512455,"se":0.3474173581357493},{"name":"sigma","age":"1.3","estimate":11484.870301292674,"se":null},{"name":"intercept","age":"1.4","estimate":-9336.318921992292,"se":4646.735235443849},{"name":"slope","age":"1.4","estimate":0.8003676647137468,"se":0.1280257431835919},{"name":"sigma","age":"1.4","estimate":9579.043999117157,"se":null}],"diagnostics":{},"warnings":[],"provenance":{"version":"0.1.0","model":{"name":"sibling_linear","target":"returns","predictor":"previous","common_years":false,"intercept":true,"errors":"iid","recovery_rate":null,"covariates":[]},"seed":1,"engine":null,"stock":"taku","revision":1,"stock_revisions":{},"covariate_revisions":{}},"history":[{"year":1995,"value":38664.0},{"year":1996,"value":90078.0},{"year":1997,"value":125623.0},{"year":1998,"value":32877.0},{"year":1999,"value":18677.0},{"year":2000,"value":37755.0},{"year":2001,"value":50871.0},{"year":2002,"value":59981.0},{"year":2003,"value":40953.0},{"year":2004,"value":77718.0},{"year":2005,"value":66928.0},{"year":2006,"value":61018.0},{"year":2007,"value":18276.0},{"year":2008,"value":31588.0},{"year":2009,"value":33290.0},{"year":2010,"value":33835.0},{"year":2011,"value":32728.0},{"year":2012,"value":25161.0},{"year":2013,"value":22439.0}],"fits":[{"age":"1.3","predictor":"age 1.2 of the brood","response":"age 1.3 returns","log":false,"next_x":5646.0,"statistics":{"n":18.0,"terms":2.0,"r_squared":0.623385714230346,"f_statistic":26.48378408509436,"f_p_value":0.00009756021703315662,"residual_autocorrelation":0.0709252967250974},"years":[{"year":1996,"x":34471.0,"observed":79109.0,"fitted":71803.45416796197},{"year":1997,"x":8685.0,"observed":47381.0,"fitted":25700.844345501762},{"year":1998,"x":2880.0,"observed":10156.0,"fitted":15322.125272385283},{"year":1999,"x":8763.0,"observed":14139.0,"fitted":25840.30000229816},{"year":2000,"x":12009.0,"observed":27455.0,"fitted":31643.800796671305},{"year":2001,"x":10778.0,"observed":40142.0,"fitted":29442.904469538422},{"year":2002,"x":5918.0,"observed":36649.0,"fitted":20753.744315301366},{"year":2003,"x":8221.0,"observed":25388.0,"fitted":24871.261976866786},{"year":2004,"x":18842.0,"observed":62156.0,"fitted":43860.47391064286},{"year":2005,"x":27462.0,"observed":48274.0,"fitted":59272.1118796806},{"year":2006,"x":10123.0,"observed":29536.0,"fitted":28271.834531055854},{"year":2007,"x":4363.0,"observed":10842.0,"fitted":17973.57064455268},{"year":2008,"x":8348.0,"observed":26737.0,"fitted":25098.324392419894},{"year":2009,"x":13888.0,"observed":24175.0,"fitted":35003.25181103579},{"year":2010,"x":12627.0,"observed":27123.0,"fitted":32748.718692827373},{"year":2011,"x":9098.0,"observed":27028.0,"fitted":26439.244169308327},{"year":2012,"x":15216.0,"observed":18162.0,"fitted":37377.57376264625},{"year":2013,"x":5165.0,"observed":16379.0,"fitted":19407.460859305378}]},{"age":"1.4","predictor":"age 1.3 of the brood","response":"age 1.4 returns","log":false,"next_x":16379.0,"statistics":{"n":18.0,"terms":2.0,"r_squared":0.7095276259242097,"f_statistic":39.082690913061725,"f_p_value":0.000011561912481077312,"residual_autocorrelation":-0.10237638889337891},"years":[{"year":1996,"x":16559.0,"observed":10969.0,"fitted":3916.969238002641},{"year":1997,"x":79109.0,"observed":78242.0,"fitted":53979.966665847496},{"year":1998,"x":47381.0,"observed":22721.0,"fitted":28585.901399809743},{"year":1999,"x":10156.0,"observed":4538.0,"fitted":-1207.7849191594796},{"year":2000,"x":14139.0,"observed":10300.0,"fitted":1980.0794893953735},{"year":2001,"x":27455.0,"observed":10729.0,"fitted":12637.775312723626},{"year":2002,"x":40142.0,"observed":23332.0,"fitted":22792.03987494693},{"year":2003,"x":36649.0,"observed":15565.0,"fitted":19996.355622101815},{"year":2004,"x":25388.0,"observed":15562.0,"fitted":10983.415349760313},{"year":2005,"x":62156.0,"observed":18654.0,"fitted":40411.333645955354},{"year":2006,"x":48274.0,"observed":31482.0,"fitted":29300.62972439912},{"year":2007,"x":29536.0,"observed":7434.0,"fitted":14303.340422992931},{"year":2008,"x":10842.0,"observed":4851.0,"fitted":-658.732701165849},{"year":2009,"x":26737.0,"observed":9115.0,"fitted":12063.111329459154},{"year":2010,"x":24175.0,"observed":6712.0,"fitted":10012.569372462536},{"year":2011,"x":27123.0,"observed":5700.0,"fitted":12372.053248038663},{"year":2012,"x":27028.0,"observed":6999.0,"fitted":12296.018319890854},{"year":2013,"x":18162.0,"observed":6060.0,"fitted":5199.958604538777}]}],"members":[],"scenarios":[],"inseason":null,"stocks":[]}','{"kind": "student_t", "df": null, "log": false, "mean": 24040.340467903996, "loc": 24040.340467903996, "scale": 15648.99697613662, "shift": 0.0}');
INSERT INTO "results" VALUES('ea296916-5968-49e0-8535-fceede59da5f','{"year":2014,"point":39219.8,"point_statistic":"median","mean":43604.90909344124,"median":39219.80000000004,"sd":21188.497987181723,"intervals":[{"level":0.5,"lower":28529.788047441194,"upper":53915.32210061272},{"level":0.8,"lower":21156.67454232229,"upper":72704.84352174381},{"level":0.9,"lower":17497.57585002208,"upper":87908.9037946969}],"quantiles":[{"p":0.025,"value":14699.950494285575},{"p":0.05,"value":17497.57585002208},{"p":0.1,"value":21156.67454232229},{"p":0.25,"value":28529.788047441194},{"p":0.5,"value":39219.80000000004},{"p":0.75,"value":53915.32210061272},{"p":0.9,"value":72704.84352174381},{"p":0.95,"value":87908.9037946969},{"p":0.975,"value":104639.31240026669}],"probabilities":[{"name":"Directed fishing","threshold":33900.0,"above":0.6220458812936771,"below":0.37795411870632295}],"ages":[{"point":9550.4,"median":9550.4,"intervals":[{"level":0.5,"lower":5945.803184498726,"upper":15340.255526417943},{"level":0.8,"lower":3809.275575413286,"upper":23944.22203232282},{"level":0.9,"lower":2870.9967935511477,"upper":31769.502621833897}],"age":"1.2"},{"point":22573.4,"median":22573.40000000002,"intervals":[{"level":0.5,"lower":14943.59045439624,"upper":34098.79232939594},{"level":0.8,"lower":10142.464114103324,"upper":50240.0976555045},{"level":0.9,"lower":7929.530700358551,"upper":64260.85058690285}],"age":"1.3"},{"point":6917.2,"median":6917.199999999994,"intervals":[{"level":0.5,"lower":4051.274343490569,"upper":11810.519797771702},{"level":0.8,"lower":2450.7537419512482,"upper":19523.6489986564},{"level":0.9,"lower":1780.9866086006214,"upper":26865.81449233654}],"age":"1.4"},{"point":178.8,"median":178.80000000000007,"intervals":[{"level":0.5,"lower":78.14553178060699,"upper":390.92854384621097},{"level":0.8,"lower":32.37338925599008,"upper":800.4957676228059},{"level":0.9,"lower":16.17435872203491,"upper":1256.1123846152732}],"age":"1.5"}],"parameters":[],"diagnostics":{},"warnings":["The stock''s targets and goal are for ages 1.3, 1.4, but this forecast counts ages 1.2, 1.3, 1.4, 1.5."],"provenance":{"version":"0.1.0","model":{"name":"naive","target":"returns","years":5,"cycle":1},"seed":1,"engine":null,"stock":"taku","revision":1,"stock_revisions":{},"covariate_revisions":{}},"history":[{"year":1995,"value":73888.0},{"year":1996,"value":98977.0},{"year":1997,"value":128503.0},{"year":1998,"value":42500.0},{"year":1999,"value":30939.0},{"year":2000,"value":48637.0},{"year":2001,"value":56869.0},{"year":2002,"value":68449.0},{"year":2003,"value":59926.0},{"year":2004,"value":105510.0},{"year":2005,"value":77245.0},{"year":2006,"value":65848.0},{"year":2007,"value":26907.0},{"year":2008,"value":45507.0},{"year":2009,"value":46031.0},{"year":2010,"value":43421.0},{"year":2011,"value":48087.0},{"year":2012,"value":30387.0},{"year":2013,"value":28173.0}],"fits":[],"members":[],"scenarios":[],"inseason":null,"stocks":[]}','{"kind": "student_t", "df": 15.0, "log": true, "mean": 43604.90909344124, "loc": 10.576937000298274, "scale": 0.46040855028312105, "shift": 0.0}');
INSERT INTO "results" VALUES('8db4cc80-fb4e-4b8d-81dc-f2501b247360','{"year":2014,"point":1110.884471682321,"point_statistic":"median","mean":1141.1979714646304,"median":1110.8844716823214,"sd":268.4122158064297,"intervals":[{"level":0.5,"lower":944.3766758562668,"upper":1306.7500934475997},{"level":0.8,"lower":807.9545414478432,"upper":1527.393245681229},{"level":0.9,"lower":729.48759458717,"upper":1691.686491424557}],"quantiles":[{"p":0.025,"value":662.4116139023656},{"p":0.05,"value":729.48759458717},{"p":0.1,"value":807.9545414478432},{"p":0.25,"value":944.3766758562668},{"p":0.5,"value":1110.8844716823214},{"p":0.75,"value":1306.7500934475997},{"p":0.9,"value":1527.393245681229},{"p":0.95,"value":1691.686491424557},{"p":0.975,"value":1862.987126923777}],"probabilities":[],"ages":[],"parameters":[{"name":"adjustment","age":null,"estimate":0.9478571527879832,"se":null}],"diagnostics":{"calibration_years":9,"log_scale":0.23204328666717022},"warnings":[],"provenance":{"version":"0.1.0","model":{"name":"ensemble","target":"returns","covariates":[],"members":null},"seed":1,"engine":null,"stock":"creek","revision":4,"stock_revisions":{},"covariate_revisions":{}},"history":[{"year":2004,"value":820.0},{"year":2005,"value":1150.0},{"year":2006,"value":960.0},{"year":2007,"value":1510.0},{"year":2008,"value":700.0},{"year":2009,"value":1230.0},{"year":2010,"value":1010.0},{"year":2011,"value":880.0},{"year":2012,"value":1390.0},{"year":2013,"value":1075.0}],"fits":[{"age":null,"predictor":"forecast one year ahead","response":"run","log":true,"next_x":1110.884471682321,"statistics":{},"years":[{"year":2005,"x":855.4487231808389,"observed":1150.0,"fitted":855.4487231808389},{"year":2006,"x":1015.8707877164528,"observed":960.0,"fitted":1015.8707877164528},{"year":2007,"x":952.1663048354009,"observed":1510.0,"fitted":952.1663048354009},{"year":2008,"x":1183.2695304852305,"observed":700.0,"fitted":1183.2695304852305},{"year":2009,"x":1003.1717789664854,"observed":1230.0,"fitted":1003.1717789664854},{"year":2010,"x":934.9897737755151,"observed":1010.0,"fitted":934.9897737755151},{"year":2011,"x":1137.0254405546675,"observed":880.0,"fitted":1137.0254405546675},{"year":2012,"x":902.6692213863931,"observed":1390.0,"fitted":902.6692213863931},{"year":2013,"x":1112.9076377013344,"observed":1075.0,"fitted":1112.9076377013344}]}],"members":[{"name":"level","age":null,"point":1071.8530565148387,"weight":0.2411123271203135,"dropped":null},{"name":"parent run, 4 years back","age":null,"point":1034.1217164776463,"weight":0.0652305354318601,"dropped":null},{"name":"parent run, 5 years back","age":null,"point":1324.2367902542464,"weight":0.16187793346403112,"dropped":null},{"name":"parent run, 2 years back","age":null,"point":1368.4105274464687,"weight":0.152800277467916,"dropped":null},{"name":"cycle line, 4 years back","age":null,"point":1022.001165993308,"weight":0.07133819066154672,"dropped":null},{"name":"cycle line, 5 years back","age":null,"point":1200.8129852598622,"weight":0.1617736665579652,"dropped":null},{"name":"cycle line, 2 years back","age":null,"point":1128.3920435351051,"weight":0.14586706929636725,"dropped":null}],"scenarios":[],"inseason":null,"stocks":[]}','{"kind": "student_t", "df": 10.0, "log": true, "mean": 1141.1979714646304, "loc": 7.012911798348224, "scale": 0.23204328666717022, "shift": 0.0}');
INSERT INTO "results" VALUES('c2830be9-7fca-4ce6-be75-ca03c6129f3d','{"year":2014,"point":446.8,"point_statistic":"median","mean":462.0805001980049,"median":446.80000000000007,"sd":121.87837511691201,"intervals":[{"level":0.5,"lower":372.36279707737873,"upper":536.117575565735},{"level":0.8,"lower":312.1361322227615,"upper":639.5614585802915},{"level":0.9,"lower":277.7483704810657,"upper":718.7449548461312}],"quantiles":[{"p":0.025,"value":248.5013225798013},{"p":0.05,"value":277.7483704810657},{"p":0.1,"value":312.1361322227615},{"p":0.25,"value":372.36279707737873},{"p":0.5,"value":446.80000000000007},{"p":0.75,"value":536.117575565735},{"p":0.9,"value":639.5614585802915},{"p":0.95,"value":718.7449548461312},{"p":0.975,"value":803.3367304751175}],"probabilities":[],"ages":[],"parameters":[],"diagnostics":{},"warnings":[],"provenance":{"version":"0.1.0","model":{"name":"naive","target":"harvest","years":5,"cycle":1},"seed":1,"engine":null,"stock":"creek","revision":4,"stock_revisions":{},"covariate_revisions":{}},"history":[{"year":2004,"value":328.0},{"year":2005,"value":456.0},{"year":2006,"value":384.0},{"year":2007,"value":604.0},{"year":2008,"value":280.0},{"year":2009,"value":492.0},{"year":2010,"value":404.0},{"year":2011,"value":352.0},{"year":2012,"value":556.0},{"year":2013,"value":430.0}],"fits":[],"members":[],"scenarios":[],"inseason":null,"stocks":[]}','{"kind": "student_t", "df": 9.0, "log": true, "mean": 462.0805001980049, "loc": 6.102111067195046, "scale": 0.2593378166060413, "shift": 0.0}');
INSERT INTO "results" VALUES('34f75634-ec78-416d-b51e-48da8cd420a9','{"scheme":"expanding","rank_by":"mean_abs_log_error","common_years":[2012,2013],"models":[{"model":{"name":"ensemble","target":"returns","covariates":[],"members":null},"label":"ensemble","window":null,"rank":2,"scores":{"n":2,"mpe":-15.766738183194668,"mape":19.29303006238856,"max_percent_error":3.5262918791938933,"min_percent_error":-35.05976824558323,"max_error":37.90763770133435,"min_error":-487.33077861360687,"mean_error":-224.71157045613626,"mae":262.6192081574706,"rmse":345.6358465062905,"mase":0.6366526258362923,"mean_abs_log_error":0.23317913642449675,"sum_percent_error":-31.533476366389337,"sum_abs_percent_error":38.58606012477712,"rvf":238928.27678023995,"years_best":0,"years_lowest_rvf":0,"error_autocorrelation":null,"crps":202.98237254149723,"coverage":[{"level":0.5,"coverage":0.5},{"level":0.8,"coverage":0.5},{"level":0.9,"coverage":1.0}]},"common_scores":{"n":2,"mpe":-15.766738183194668,"mape":19.29303006238856,"max_percent_error":3.5262918791938933,"min_percent_error":-35.05976824558323,"max_error":37.90763770133435,"min_error":-487.33077861360687,"mean_error":-224.71157045613626,"mae":262.6192081574706,"rmse":345.6358465062905,"mase":0.6366526258362923,"mean_abs_log_error":0.23317913642449675,"sum_percent_error":-31.533476366389337,"sum_abs_percent_error":38.58606012477712,"rvf":238928.27678023995,"years_best":0,"years_lowest_rvf":0,"error_autocorrelation":null,"crps":202.98237254149723,"coverage":[{"level":0.5,"coverage":0.5},{"level":0.8,"coverage":0.5},{"level":0.9,"coverage":1.0}]},"ages":[],"years":[{"point":902.6692213863931,"median":902.6692213863935,"intervals":[{"level":0.5,"lower":755.9290194280311,"upper":1077.8944878380778},{"level":0.8,"lower":637.46233899558,"upper":1278.2115481867982},{"level":0.9,"lower":570.1393880967911,"upper":1429.1447674897156}],"year":2012,"observed":1390.0,"percentile":94.02949081091663,"ages":[],"warnings":[]},{"point":1112.9076377013344,"median":1112.9076377013346,"intervals":[{"level":0.5,"lower":927.7122918001819,"upper":1335.0727601663996},{"level":0.8,"lower":778.8735955738855,"upper":1590.1982261208552},{"level":0.9,"lower":694.6025227980804,"upper":1783.1254125951587}],"year":2013,"observed":1075.0,"percentile":44.83205846521184,"ages":[],"warnings":[]}],"skipped":[]},{"model":{"name":"naive","target":"returns","years":5,"cycle":1},"label":"naive","window":null,"rank":1,"scores":{"n":2,"mpe":-13.18955997992304,"mape":13.18955997992304,"max_percent_error":-3.0697674418604652,"min_percent_error":-23.309352517985612,"max_error":-33.0,"min_error":-324.0,"mean_error":-178.5,"mae":178.5,"rmse":230.2878633363035,"mase":0.43272727272727274,"mean_abs_log_error":0.14828456982369928,"sum_percent_error":-26.37911995984608,"sum_abs_percent_error":26.37911995984608,"rvf":106065.0,"years_best":2,"years_lowest_rvf":2,"error_autocorrelation":null,"crps":132.1228262113504,"coverage":[{"level":0.5,"coverage":0.5},{"level":0.8,"coverage":1.0},{"level":0.9,"coverage":1.0}]},"common_scores":{"n":2,"mpe":-13.18955997992304,"mape":13.18955997992304,"max_percent_error":-3.0697674418604652,"min_percent_error":-23.309352517985612,"max_error":-33.0,"min_error":-324.0,"mean_error":-178.5,"mae":178.5,"rmse":230.2878633363035,"mase":0.43272727272727274,"mean_abs_log_error":0.14828456982369928,"sum_percent_error":-26.37911995984608,"sum_abs_percent_error":26.37911995984608,"rvf":106065.0,"years_best":2,"years_lowest_rvf":2,"error_autocorrelation":null,"crps":132.1228262113504,"coverage":[{"level":0.5,"coverage":0.5},{"level":0.8,"coverage":1.0},{"level":0.9,"coverage":1.0}]},"ages":[],"years":[{"point":1066.0,"median":1065.9999999999998,"intervals":[{"level":0.5,"lower":870.3300124572436,"upper":1305.6610523997354},{"level":0.8,"lower":712.0691786016451,"upper":1595.8505636089528},{"level":0.9,"lower":621.0378632861816,"upper":1829.769273626966}],"year":2012,"observed":1390.0,"percentile":80.84933188599757,"ages":[],"warnings":[]},{"point":1042.0,"median":1042.0,"intervals":[{"level":0.5,"lower":853.790643895065,"upper":1271.6981706975064},{"level":0.8,"lower":702.7317021988579,"upper":1545.0619298981796},{"level":0.9,"lower":616.7587072120189,"upper":1760.435624667646}],"year":2013,"observed":1075.0,"percentile":54.26546201590984,"ages":[],"warnings":[]}],"skipped":[]}],"warnings":["The ranking rests on only 2 years that all the models forecast."],"provenance":{"version":"0.1.0","model":{},"seed":1,"engine":null,"stock":"creek","revision":4,"stock_revisions":{},"covariate_revisions":{}}}',NULL);
INSERT INTO "results" VALUES('d79cb0ac-e979-491e-a11c-90fe68ada4a8','{"year":2014,"point":40387.03790144141,"point_statistic":"median","mean":43610.63024910489,"median":40387.03790144141,"sd":17847.42230726292,"intervals":[{"level":0.5,"lower":31409.09944554743,"upper":52038.20008375509},{"level":0.8,"lower":24903.47061029237,"upper":65838.33006444805},{"level":0.9,"lower":21562.6640072218,"upper":76317.83042802042}],"quantiles":[{"p":0.025,"value":19026.238344651978},{"p":0.05,"value":21562.6640072218},{"p":0.1,"value":24903.47061029237},{"p":0.25,"value":31409.09944554743},{"p":0.5,"value":40387.03790144141},{"p":0.75,"value":52038.20008375509},{"p":0.9,"value":65838.33006444805},{"p":0.95,"value":76317.83042802042},{"p":0.975,"value":87165.65826673368}],"probabilities":[],"ages":[],"parameters":[],"diagnostics":{"mean_correlation":0.10370297731031972,"prior_correlation":0.45,"correlation_years":6,"spread_factor":0.8172154787521356,"sum_of_points":40336.8,"independent_lower_80":22306.394988555996,"independent_upper_80":73838.14270587094},"warnings":[],"provenance":{"version":"0.1.0","model":{"name":"naive","target":"returns","years":5,"cycle":1},"seed":1,"engine":null,"stock":null,"revision":null,"stock_revisions":{"creek":4,"taku":1},"covariate_revisions":{}},"history":[{"year":2004,"value":106330.0},{"year":2005,"value":78395.0},{"year":2006,"value":66808.0},{"year":2007,"value":28417.0},{"year":2008,"value":46207.0},{"year":2009,"value":47261.0},{"year":2010,"value":44431.0},{"year":2011,"value":48967.0},{"year":2012,"value":31777.0},{"year":2013,"value":29248.0}],"fits":[],"members":[],"scenarios":[],"inseason":null,"stocks":[{"point":1117.0,"median":1117.0000000000002,"intervals":[{"level":0.5,"lower":930.4419058704347,"upper":1340.9638926707403},{"level":0.8,"lower":779.5732264308389,"upper":1600.476975988979},{"level":0.9,"lower":693.4663392459786,"upper":1799.2062907575882}],"stock":"creek"},{"point":39219.8,"median":39219.80000000004,"intervals":[{"level":0.5,"lower":28529.788047441194,"upper":53915.32210061272},{"level":0.8,"lower":21156.67454232229,"upper":72704.84352174381},{"level":0.9,"lower":17497.57585002208,"upper":87908.9037946969}],"stock":"taku"}]}','{"kind": "tabulated", "values": [5414.460450194887, 5414.460450194887, 5414.460450194887, 5414.460450194887, 5414.460450194887, 5414.460450194887, 5414.460450194887, 5414.460450194887, 5414.460450194887, 5414.460450194887, 5414.460450194887, 5414.460450194887, 5414.460450194887, 5414.460450194887, 5414.460450194887, 5414.460450194887, 5414.460450194887, 5414.460450194887, 5414.460450194887, 5414.460450194887, 5414.460450194887, 5414.460450194887, 5414.460450194887, 5414.460450194887, 5414.460450194887, 5416.809990362641, 5431.986419869826, 5468.773530152413, 5509.209288854521, 5551.992603514481, 5597.23788674721, 5645.063697555194, 5696.300560656894, 5750.610613050353, 5808.006391685988, 5868.63466225878, 5932.6473653608355, 6000.6026454450375, 6073.0549747108535, 6149.533258388299, 6230.224161680118, 6315.320738613911, 6405.022529183999, 6500.877696396536, 6573.389092579157, 6639.168420419841, 6705.879441042087, 6776.119228089121, 6850.523189715961, 6929.521754625349, 7012.673976082402, 7100.160142345253, 7189.659003025273, 7275.611034228806, 7362.528452874583, 7453.965527518704, 7550.053697054031, 7650.98682164812, 7750.698595353856, 7808.5911708822805, 7859.738397038666, 7912.221900078078, 7970.745458085643, 8050.82762581798, 8184.9829242688, 8327.526246471107, 8475.997551498162, 8623.266319207363, 8771.04390740249, 8922.438766368243, 9053.102140984733, 9163.471431087668, 9259.683945244862, 9326.891122493256, 9364.057846211294, 9402.240710700473, 9440.732920996783, 9530.714645021782, 9669.110768670418, 9793.48348880978, 9827.548288398437, 9874.170427375126, 9936.281146944792, 9960.51539139259, 10034.481071944963, 10208.71935552128, 10383.546390864989, 10514.1912908611, 10619.45370496185, 10733.405974373627, 10848.80999311226, 10938.143931482251, 11100.80314062548, 11264.361531457653, 11364.855219265588, 11443.114990693608, 11528.70671380819, 11548.666463357064, 11851.86247196118, 11979.615822185404, 12062.10716826283, 12155.782979371284, 12226.011019559774, 12328.36711150056, 12406.291124899713, 12545.513482025422, 12703.2766028765, 12824.211773956644, 12935.082465602189, 13020.478250610582, 13159.923053316918, 13284.107426932773, 13394.580600349176, 13564.625317074719, 13699.95098788852, 13819.305251167085, 13979.579495891245, 14133.48008848457, 14221.403119970977, 14265.751776625748, 14391.299380753635, 14550.423759622232, 14707.644034752784, 14855.321224563198, 15014.442129848077, 15137.066406330567, 15256.439456194086, 15387.312787427343, 15516.299448452917, 15628.338105487128, 15746.213146528897, 15937.912370566033, 16057.466572086358, 16181.707904240136, 16342.093644945062, 16480.49657049436, 16652.042061704935, 16823.271522440682, 16933.59578473546, 17009.263154821194, 17113.86724329056, 17291.51438373944, 17484.66754892974, 17649.166041575132, 17825.46542944326, 18005.61610232148, 18099.3347442935, 18195.80393761825, 18379.211808795313, 18555.069456259353, 18723.98412454903, 18915.03509672528, 19025.999432552548, 19158.671401641735, 19293.887588450914, 19465.41299168816, 19666.12681125884, 19811.1420106306, 19945.878723915805, 20116.766172775533, 20279.26456915532, 20441.199457669394, 20629.5043280545, 20783.443678655392, 20944.948678928304, 21131.11774665432, 21298.07205616533, 21433.18983603257, 21604.153763534436, 21776.36430466949, 21972.97551341303, 22159.139903068855, 22347.696871523443, 22564.864734551684, 22679.047058647422, 22865.13239362085, 23056.414928542978, 23224.80281188708, 23387.070833851845, 23635.523147104388, 23825.520297799976, 24000.217914002616, 24187.339273160054, 24375.60651459314, 24533.548534823665, 24721.818438597486, 24918.748071986207, 25124.869063863072, 25328.376647998575, 25520.419896704036, 25707.66962930047, 25910.322234774652, 26095.304282717098, 26294.042494798137, 26521.820764540385, 26768.541347993483, 26944.140248445805, 27150.40981447198, 27361.99596384924, 27568.77002880664, 27766.816086736344, 27956.236419033557, 28216.68774567376, 28410.03710525005, 28614.933409817706, 28854.201773115605, 29081.147365616755, 29299.45738553707, 29531.03795146869, 29724.30063787658, 29924.905722058487, 30178.190355431332, 30416.155632384816, 30612.20340253079, 30857.04563455767, 31107.444381963047, 31342.991698867016, 31582.93634396607, 31819.879705964668, 32034.278527560044, 32282.124443922166, 32537.137738562113, 32767.841016303828, 33052.29673582007, 33293.91834360573, 33530.33134081783, 33783.49825850679, 34041.69534679897, 34258.68779398559, 34546.912937098146, 34805.74883584435, 35046.88709174883, 35305.37593426022, 35602.36026464671, 35853.973210402684, 36119.58390939719, 36378.166557687786, 36655.166479057196, 36951.341377269986, 37224.63852948279, 37473.29374054725, 37754.95702438103, 38043.921792379406, 38325.18306340372, 38599.019858344174, 38911.369862348256, 39213.364792948654, 39502.87970319475, 39773.832423182124, 40047.59604949412, 40387.03790144141, 40722.094085202814, 40990.86526901738, 41281.338753167816, 41600.24621853877, 41910.70433158156, 42228.905364404854, 42555.125639931786, 42869.31882173384, 43191.50026744387, 43530.733683896244, 43861.63981358969, 44184.21834149041, 44484.16535006921, 44805.207028607525, 45154.817491413945, 45512.94431188575, 45856.52540867411, 46211.42242812068, 46526.794390108764, 46860.668791728735, 47246.443419459865, 47613.1924045241, 47968.68936949716, 48292.182401102196, 48653.096479166794, 49071.01136606731, 49510.4084822853, 49828.38510108846, 50194.284024639, 50597.21355340442, 50990.008926275295, 51343.2492493868, 51694.53053547343, 52168.892817267064, 52565.1931046603, 52923.54225463343, 53304.76067459206, 53755.4390717618, 54122.81280458419, 54586.36433294519, 54998.71468097163, 55386.21394256987, 55815.88425786748, 56318.23552290395, 56776.643690913676, 57209.976553064094, 57613.52478675568, 58016.85913819103, 58478.10858785855, 58999.39604779696, 59457.32726223178, 59890.025813982065, 60342.88029148728, 60832.106161148615, 61273.399415328626, 61733.47752407593, 62284.62742475531, 62782.03533424804, 63223.70722116868, 63774.695712349036, 64338.15715522113, 64836.7970644778, 65309.90738892593, 65797.16732035177, 66327.76358474465, 66895.34932161156, 67364.97234229112, 67821.8870974637, 68358.60894605916, 68991.69629899558, 69642.65429672715, 70301.64590417365, 70744.4475665195, 71225.10361513904, 71822.30388709904, 72501.4590461542, 73115.5918246702, 73673.01324900279, 74292.26883782954, 74952.74765917253, 75595.4981393412, 76145.61998962701, 76855.23545911089, 77492.7001305907, 78079.06469398535, 78728.25108256242, 79515.25700892505, 80087.96634526957, 80569.9414839281, 81440.6976381817, 82260.72301478175, 82825.71346494675, 83551.03108570994, 84130.36200839633, 84820.53083887251, 85710.45137751177, 86588.19515087923, 87166.70002268563, 87744.11807144542, 88559.50191115183, 89570.12206976156, 90416.06452965045, 91048.81803129558, 92089.84101763874, 92530.72259448456, 93345.74057484369, 94246.02248465252, 95169.59300701568, 96181.55302289443, 96996.09743715462, 97869.11299077244, 98733.42890650978, 99533.82598051199, 100277.88078952275, 101094.2128084527, 102062.45989440675, 102991.83630358701, 103937.2973520637, 104804.66367015232, 105470.79748587006, 106583.16835867282, 108162.19551004308, 109235.91343923299, 110245.00165648425, 111499.5785864276, 112105.01609235026, 113168.82794965812, 114223.10726286864, 115457.22385423986, 116603.39072460227, 117134.93436925011, 118135.71707427599, 119199.64481988456, 120471.82273468027, 121613.30963755235, 122861.75503425962, 126448.97171136085, 127734.48063376467, 128486.98531879176, 128861.06454061152, 129236.55572784547, 130184.04832635258, 131015.21249423135, 132814.7529986657, 134515.32945239832, 135638.3640780743, 136442.2930302414, 138829.36946940585, 141014.76609432936, 142391.65401078132, 143611.7589198187, 144928.85072297853, 146069.66428147742, 147889.2693337684, 148635.7337999089, 150557.1619378809, 152966.80044895643, 154445.29689522018, 155224.18656389904, 156816.3688243421, 159685.74439927543, 162371.1714109722, 163863.0137813237, 164168.33603466154, 166358.23889556032, 170476.89845201155, 173130.0208236069, 174656.36323330217, 176589.6541886223, 178063.5197222289, 179031.63454152874, 179617.85780485196, 180452.86144588422, 181993.5131805758, 184295.56668751303, 186260.37640212398, 188058.7392497531, 189836.29539618394, 191615.64229359274, 193284.92640708806, 194370.13939649044, 194868.85510413218, 195283.56465268417, 197709.08833992048, 202625.30440511834, 207615.55473663326, 212312.15161837343, 216467.44767528874, 220308.85011614164, 223947.89456731244, 227466.40803246325, 231222.07331206847, 236796.32781287545, 242373.6105763485, 247683.17464540873, 252735.73219185826, 257538.54616207897, 260749.5253306924, 261526.4406287851, 261563.09527686457, 261597.93410390127, 261631.03264643927, 261662.20615815718, 261691.6349785681, 261719.5853287593, 262270.90725568467, 264957.6265346094, 273329.76065828523, 281164.4496335666, 288596.9123402826, 295644.57690092357, 302324.3049439236, 308652.40008816466, 314587.71620954055, 320178.6817419602, 325474.0458593212, 330487.07928091445, 335230.60074275616, 339705.70524090115, 343882.88331382565, 347834.67423657153, 351571.4331302768, 355103.152964383, 358316.19437115866, 359641.726494738, 359846.93885819433, 359846.93885819433, 359846.93885819433, 359846.93885819433, 359846.93885819433, 359846.93885819433, 359846.93885819433, 359846.93885819433, 359846.93885819433, 359846.93885819433, 359846.93885819433, 359846.93885819433, 359846.93885819433, 359846.93885819433, 359846.93885819433, 359846.93885819433, 359846.93885819433, 359846.93885819433, 359846.93885819433, 359846.93885819433, 359846.93885819433, 359846.93885819433, 359846.93885819433, 359846.93885819433, 359846.93885819433], "mean": 43610.63024910489, "sd": 17847.42230726292}');
INSERT INTO "results" VALUES('24eb1be8-d4a7-4083-9553-e1413dc0910a','{"year":2014,"point":1117.0,"point_statistic":"median","mean":1155.414609634953,"median":1117.0000000000002,"sd":305.6164171859794,"intervals":[{"level":0.5,"lower":930.4419058704347,"upper":1340.9638926707403},{"level":0.8,"lower":779.5732264308389,"upper":1600.476975988979},{"level":0.9,"lower":693.4663392459786,"upper":1799.2062907575882}],"quantiles":[{"p":0.025,"value":620.254698954152},{"p":0.05,"value":693.4663392459786},{"p":0.1,"value":779.5732264308389},{"p":0.25,"value":930.4419058704347},{"p":0.5,"value":1117.0000000000002},{"p":0.75,"value":1340.9638926707403},{"p":0.9,"value":1600.476975988979},{"p":0.95,"value":1799.2062907575882},{"p":0.975,"value":2011.5752482065877}],"probabilities":[],"ages":[],"parameters":[],"diagnostics":{},"warnings":[],"provenance":{"version":"0.1.0","model":{"name":"naive","target":"returns","years":5,"cycle":1},"seed":1,"engine":null,"stock":"creek","revision":4,"stock_revisions":{},"covariate_revisions":{}},"history":[{"year":2004,"value":820.0},{"year":2005,"value":1150.0},{"year":2006,"value":960.0},{"year":2007,"value":1510.0},{"year":2008,"value":700.0},{"year":2009,"value":1230.0},{"year":2010,"value":1010.0},{"year":2011,"value":880.0},{"year":2012,"value":1390.0},{"year":2013,"value":1075.0}],"fits":[],"members":[],"scenarios":[],"inseason":null,"stocks":[]}','{"kind": "student_t", "df": 9.0, "log": true, "mean": 1155.414609634953, "loc": 7.018401799069201, "scale": 0.2600489525205258, "shift": 0.0}');
CREATE TABLE revisions (
	dataset_id INTEGER NOT NULL, 
	series TEXT NOT NULL, 
	revision INTEGER NOT NULL, 
	source TEXT NOT NULL, 
	created_at DATETIME NOT NULL, 
	created_by TEXT, 
	CONSTRAINT pk_revisions PRIMARY KEY (dataset_id, series, revision), 
	CONSTRAINT fk_revisions_created_by FOREIGN KEY(created_by) REFERENCES api_keys (id), 
	CONSTRAINT fk_revisions_dataset_id FOREIGN KEY(dataset_id) REFERENCES datasets (id) ON DELETE CASCADE
);
INSERT INTO "revisions" VALUES(1,'returns',1,'import','2026-12-21 17:27:18.023573',NULL);
INSERT INTO "revisions" VALUES(2,'returns',1,'api','2026-12-21 17:27:18.396597',NULL);
INSERT INTO "revisions" VALUES(2,'harvest',2,'api','2026-12-21 17:27:18.516524',NULL);
INSERT INTO "revisions" VALUES(2,'returns',3,'api','2026-12-21 17:27:18.631151',NULL);
INSERT INTO "revisions" VALUES(2,'weir',4,'api','2026-12-21 17:27:18.707795',NULL);
INSERT INTO "revisions" VALUES(3,'sst',1,'api','2026-12-21 17:27:18.808817',NULL);
CREATE TABLE stocks (
	id TEXT NOT NULL, 
	dataset_id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	species TEXT, 
	region TEXT, 
	targets JSON NOT NULL, 
	CONSTRAINT pk_stocks PRIMARY KEY (id), 
	CONSTRAINT fk_stocks_dataset_id FOREIGN KEY(dataset_id) REFERENCES datasets (id) ON DELETE CASCADE, 
	CONSTRAINT uq_stocks_dataset_id UNIQUE (dataset_id)
);
INSERT INTO "stocks" VALUES('taku',1,'Taku River','chinook','Île du Nord','{"targets": [{"name": "Directed fishing", "threshold": 33900.0}], "escapement_goal": {"lower": 19000.0, "upper": 36000.0}, "ages": ["1.3", "1.4"]}');
INSERT INTO "stocks" VALUES('creek',2,'Invented Creek',NULL,'Île du Nord','{}');
CREATE INDEX ix_observations_series ON observations (dataset_id, series, removed_in);
CREATE INDEX ix_stocks_region ON stocks (region, id);
CREATE INDEX ix_jobs_batch ON jobs (batch_id, status);
CREATE INDEX ix_jobs_kind ON jobs (kind, number);
CREATE INDEX ix_jobs_queue ON jobs (status, priority, number);
CREATE INDEX ix_jobs_status ON jobs (kind, status, number);
CREATE INDEX ix_jobs_stock ON jobs (stock_id, kind, number);
CREATE VIEW v_observations AS 
        SELECT CASE WHEN d.kind = 'stock' THEN d.name END AS stock,
               o.series, o.year, o.date, o.age, o.value, o.se, o.added_in AS revision
        FROM observations o JOIN datasets d ON d.id = o.dataset_id
        WHERE o.removed_in IS NULL;
CREATE VIEW v_forecasts AS 
        SELECT j.id AS forecast_id, j.kind, j.stock_id AS stock, j.year, s.model, s.target, s.ages,
               s.revision, s.point, s.point_statistic, s.mean, s.median, s.sd, s.warning_count,
               EXISTS (SELECT 1 FROM issued_forecasts i WHERE i.job_id = j.id) AS issued, j.finished_at, j.finish_order
        FROM jobs j JOIN result_summaries s ON s.job_id = j.id;
CREATE VIEW v_intervals AS 
        SELECT j.id AS forecast_id, j.stock_id AS stock, j.year, r.level, r.lower, r.upper
        FROM jobs j JOIN result_intervals r ON r.job_id = j.id;
CREATE VIEW v_probabilities AS 
        SELECT j.id AS forecast_id, j.stock_id AS stock, j.year, r.name, r.threshold, r.above, r.below
        FROM jobs j JOIN result_probabilities r ON r.job_id = j.id;
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('datasets',3);
INSERT INTO "sqlite_sequence" VALUES('jobs',11);
COMMIT;
