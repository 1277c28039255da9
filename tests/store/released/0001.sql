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
CREATE TABLE counters (
	name TEXT NOT NULL, 
	value BIGINT NOT NULL, 
	CONSTRAINT pk_counters PRIMARY KEY (name)
);
INSERT INTO "counters" VALUES('finish_order',2);
CREATE TABLE datasets (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	kind TEXT NOT NULL, 
	name TEXT NOT NULL, 
	revision INTEGER NOT NULL, 
	CONSTRAINT uq_datasets_kind_name UNIQUE (kind, name)
);
INSERT INTO "datasets" VALUES(1,'stock','taku',1);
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
INSERT INTO "issued_forecasts" VALUES('taku',2014,'020b7ecd-3fa0-4ff5-a6ac-bc8ee868772f',NULL,'2026-12-21 10:32:26.034723',NULL);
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
INSERT INTO "jobs" VALUES(1,'020b7ecd-3fa0-4ff5-a6ac-bc8ee868772f','forecast','taku',NULL,2014,'{"covariate_revisions": {}, "stock": "taku", "revision": 1, "ages": ["1.3", "1.4"], "first_year": null, "levels": [0.5, 0.8, 0.9], "seed": 1, "year": 2014, "model": {"name": "sibling_linear", "target": "returns", "predictor": "previous", "common_years": false, "intercept": true, "errors": "iid", "recovery_rate": null, "covariates": []}, "quantiles": [0.025, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.975], "thresholds": []}','{"taku": {"name": "Taku River Chinook", "species": "chinook", "targets": {"targets": [{"name": "Directed fishing", "threshold": 33900.0}], "escapement_goal": {"lower": 19000.0, "upper": 36000.0}, "ages": null}}}','succeeded',1.0,NULL,0,1,NULL,1.79784916081799793245e+09,0,0.0,'2026-12-21 10:32:24.537984',NULL,'2026-12-21 10:32:24.549807','2026-12-21 10:32:25.975176',1);
INSERT INTO "jobs" VALUES(2,'9ea182c5-98e5-4aff-ae59-2a0e9a9e195d','hindcast','taku',NULL,NULL,'{"covariate_revisions": {}, "stock": "taku", "revision": 1, "ages": ["1.3", "1.4"], "first_year": null, "levels": [0.5, 0.8, 0.9], "seed": 1, "models": [{"name": "sibling_linear", "target": "returns", "predictor": "previous", "common_years": false, "intercept": true, "errors": "iid", "recovery_rate": null, "covariates": []}], "columbia": null, "scheme": "expanding", "windows": [], "years": [2012, 2013], "rank_by": "mean_abs_log_error"}','{"taku": {"name": "Taku River Chinook", "species": "chinook", "targets": {"targets": [{"name": "Directed fishing", "threshold": 33900.0}], "escapement_goal": {"lower": 19000.0, "upper": 36000.0}, "ages": null}}}','succeeded',1.0,NULL,0,1,NULL,1.79784916107198977468e+09,0,0.0,'2026-12-21 10:32:26.064150',NULL,'2026-12-21 10:32:26.071254','2026-12-21 10:32:26.115247',2);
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
CREATE TABLE result_intervals (
	job_id TEXT NOT NULL, 
	position INTEGER NOT NULL, 
	level DOUBLE NOT NULL, 
	lower DOUBLE NOT NULL, 
	upper DOUBLE NOT NULL, 
	CONSTRAINT pk_result_intervals PRIMARY KEY (job_id, position), 
	CONSTRAINT fk_result_intervals_job_id FOREIGN KEY(job_id) REFERENCES jobs (id) ON DELETE CASCADE
);
INSERT INTO "result_intervals" VALUES('020b7ecd-3fa0-4ff5-a6ac-bc8ee868772f',0,0.5,1.34852524066503701757e+04,3.45954285291576234154e+04);
INSERT INTO "result_intervals" VALUES('020b7ecd-3fa0-4ff5-a6ac-bc8ee868772f',1,0.8,3.98534389393339370149e+03,44095.3370418746);
INSERT INTO "result_intervals" VALUES('020b7ecd-3fa0-4ff5-a6ac-bc8ee868772f',2,0.9,0.0,4.97806499022549396593e+04);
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
INSERT INTO "result_probabilities" VALUES('020b7ecd-3fa0-4ff5-a6ac-bc8ee868772f',0,'Directed fishing',33900.0,2.64330747856632131131e-01,7.35669252143367868868e-01);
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
INSERT INTO "result_summaries" VALUES('020b7ecd-3fa0-4ff5-a6ac-bc8ee868772f','sibling_linear','returns','1.3 1.4',1,2.40403404679039958864e+04,'median',2.40403404679039958864e+04,2.40403404679039958864e+04,1.56489969761366191957e+04,0);
CREATE TABLE results (
	job_id TEXT NOT NULL, 
	body TEXT NOT NULL, 
	distribution JSON, 
	CONSTRAINT pk_results PRIMARY KEY (job_id), 
	CONSTRAINT fk_results_job_id FOREIGN KEY(job_id) REFERENCES jobs (id) ON DELETE CASCADE
);
INSERT INTO "results" VALUES('020b7ecd-3fa0-4ff5-a6ac-bc8ee868772f','{"year":2014,"point":24040.340467903996,"point_statistic":"median","mean":24040.340467903996,"median":24040.340467903996,"sd":15648.99697613662,"intervals":[{"level":0.5,"lower":13485.25240665037,"upper":34595.42852915762},{"level":0.8,"lower":3985.3438939333937,"upper":44095.3370418746},{"level":0.9,"lower":0.0,"upper":49780.64990225494}],"quantiles":[{"p":0.025,"value":0.0},{"p":0.05,"value":0.0},{"p":0.1,"value":3985.3438939333937},{"p":0.25,"value":13485.25240665037},{"p":0.5,"value":24040.340467903996},{"p":0.75,"value":34595.42852915762},{"p":0.9,"value":44095.3370418746},{"p":0.95,"value":49780.64990225494},{"p":0.975,"value":54711.81093530798}],"probabilities":[{"name":"Directed fishing","threshold":33900.0,"above":0.26433074785663213,"below":0.7356692521433679}],"ages":[{"point":20267.437409549828,"median":20267.437409549828,"intervals":[{"level":0.5,"lower":11980.777677659968,"upper":28554.097141439688},{"level":0.8,"lower":4216.525821744091,"upper":36318.34899735556},{"level":0.9,"lower":0.0,"upper":41230.87431150561}],"age":"1.3"},{"point":3772.903058354166,"median":3772.903058354166,"intervals":[{"level":0.5,"lower":0.0,"upper":10698.841669691257},{"level":0.8,"lower":0.0,"upper":17188.1550307902},{"level":0.9,"lower":0.0,"upper":21294.01310307323}],"age":"1.4"}],"parameters":[{"name":"intercept","age":"1.3","estimate":10172.993329133697,"se":4984.6489197970795},{"name":"slope","age":"1.3","estimate":1.7878930358512455,"se":0.3474173581357493},{"name":"sigma","age":"1.3","estimate":11484.870301292674,"se":null},{"name":"intercept","age":"1.4","estimate":-9336.318921992292,"se":4646.735235443849},{"name":"slope","age":"1.4","estimate":0.8003676647137468,"se":0.1280257431835919},{"name":"sigma","age":"1.4","estimate":9579.043999117157,"se":null}],"diagnostics":{},"warnings":[],"provenance":{"version":"0.1.0","model":{"name":"sibling_linear","target":"returns","predictor":"previous","common_years":false,"intercept":true,"errors":"iid","recovery_rate":null,"covariates":[]},"seed":1,"engine":null,"stock":"taku","revision":1,"stock_revisions":{},"covariate_revisions":{}},"history":[{"year":1995,"value":38664.0},{"year":1996,"value":90078.0},{"year":1997,"value":125623.0},{"year":1998,"value":32877.0},{"year":1999,"value":18677.0},{"year":2000,"value":37755.0},{"year":2001,"value":50871.0},{"year":2002,"value":59981.0},{"year":2003,"value":40953.0},{"year":2004,"value":77718.0},{"year":2005,"value":66928.0},{"year":2006,"value":61018.0},{"year":2007,"value":18276.0},{"year":2008,"value":31588.0},{"year":2009,"value":33290.0},{"year":2010,"value":33835.0},{"year":2011,"value":32728.0},{"year":2012,"value":25161.0},{"year":2013,"value":22439.0}],"fits":[{"age":"1.3","predictor":"age 1.2 of the brood","response":"age 1.3 returns","log":false,"next_x":5646.0,"statistics":{"n":18.0,"terms":2.0,"r_squared":0.623385714230346,"f_statistic":26.48378408509436,"f_p_value":0.00009756021703315662,"residual_autocorrelation":0.0709252967250974},"years":[{"year":1996,"x":34471.0,"observed":79109.0,"fitted":71803.45416796197},{"year":1997,"x":8685.0,"observed":47381.0,"fitted":25700.844345501762},{"year":1998,"x":2880.0,"observed":10156.0,"fitted":15322.125272385283},{"year":1999,"x":8763.0,"observed":14139.0,"fitted":25840.30000229816},{"year":2000,"x":12009.0,"observed":27455.0,"fitted":31643.800796671305},{"year":2001,"x":10778.0,"observed":40142.0,"fitted":29442.904469538422},{"year":2002,"x":5918.0,"observed":36649.0,"fitted":20753.744315301366},{"year":2003,"x":8221.0,"observed":25388.0,"fitted":24871.261976866786},{"year":2004,"x":18842.0,"observed":62156.0,"fitted":43860.47391064286},{"year":2005,"x":27462.0,"observed":48274.0,"fitted":59272.1118796806},{"year":2006,"x":10123.0,"observed":29536.0,"fitted":28271.834531055854},{"year":2007,"x":4363.0,"observed":10842.0,"fitted":17973.57064455268},{"year":2008,"x":8348.0,"observed":26737.0,"fitted":25098.324392419894},{"year":2009,"x":13888.0,"observed":24175.0,"fitted":35003.25181103579},{"year":2010,"x":12627.0,"observed":27123.0,"fitted":32748.718692827373},{"year":2011,"x":9098.0,"observed":27028.0,"fitted":26439.244169308327},{"year":2012,"x":15216.0,"observed":18162.0,"fitted":37377.57376264625},{"year":2013,"x":5165.0,"observed":16379.0,"fitted":19407.460859305378}]},{"age":"1.4","predictor":"age 1.3 of the brood","response":"age 1.4 returns","log":false,"next_x":16379.0,"statistics":{"n":18.0,"terms":2.0,"r_squared":0.7095276259242097,"f_statistic":39.082690913061725,"f_p_value":0.000011561912481077312,"residual_autocorrelation":-0.10237638889337891},"years":[{"year":1996,"x":16559.0,"observed":10969.0,"fitted":3916.969238002641},{"year":1997,"x":79109.0,"observed":78242.0,"fitted":53979.966665847496},{"year":1998,"x":47381.0,"observed":22721.0,"fitted":28585.901399809743},{"year":1999,"x":10156.0,"observed":4538.0,"fitted":-1207.7849191594796},{"year":2000,"x":14139.0,"observed":10300.0,"fitted":1980.0794893953735},{"year":2001,"x":27455.0,"observed":10729.0,"fitted":12637.775312723626},{"year":2002,"x":40142.0,"observed":23332.0,"fitted":22792.03987494693},{"year":2003,"x":36649.0,"observed":15565.0,"fitted":19996.355622101815},{"year":2004,"x":25388.0,"observed":15562.0,"fitted":10983.415349760313},{"year":2005,"x":62156.0,"observed":18654.0,"fitted":40411.333645955354},{"year":2006,"x":48274.0,"observed":31482.0,"fitted":29300.62972439912},{"year":2007,"x":29536.0,"observed":7434.0,"fitted":14303.340422992931},{"year":2008,"x":10842.0,"observed":4851.0,"fitted":-658.732701165849},{"year":2009,"x":26737.0,"observed":9115.0,"fitted":12063.111329459154},{"year":2010,"x":24175.0,"observed":6712.0,"fitted":10012.569372462536},{"year":2011,"x":27123.0,"observed":5700.0,"fitted":12372.053248038663},{"year":2012,"x":27028.0,"observed":6999.0,"fitted":12296.018319890854},{"year":2013,"x":18162.0,"observed":6060.0,"fitted":5199.958604538777}]}],"members":[],"scenarios":[],"inseason":null,"stocks":[]}','{"kind": "student_t", "df": null, "log": false, "mean": 24040.340467903996, "loc": 24040.340467903996, "scale": 15648.99697613662, "shift": 0.0}');
INSERT INTO "results" VALUES('9ea182c5-98e5-4aff-ae59-2a0e9a9e195d','{"scheme":"expanding","rank_by":"mean_abs_log_error","common_years":[2012,2013],"models":[{"model":{"name":"sibling_linear","target":"returns","predictor":"previous","common_years":false,"intercept":true,"errors":"iid","recovery_rate":null,"covariates":[]},"label":"sibling_linear","window":null,"rank":1,"scores":{"n":2,"mpe":57.64803469840864,"mape":57.64803469840864,"max_percent_error":104.52281181828378,"min_percent_error":10.77325757853349,"max_error":26298.984681598384,"min_error":2417.41126804713,"mean_error":14358.197974822757,"mae":14358.197974822757,"rmse":18674.58798102153,"mase":2.790980265297455,"mean_abs_log_error":0.4089122670532354,"sum_percent_error":115.29606939681727,"sum_abs_percent_error":115.29606939681727,"rvf":697480472.5218277,"years_best":2,"years_lowest_rvf":2,"error_autocorrelation":null,"crps":11023.348923306656,"coverage":[{"level":0.5,"coverage":0.5},{"level":0.8,"coverage":0.5},{"level":0.9,"coverage":0.5}]},"common_scores":{"n":2,"mpe":57.64803469840864,"mape":57.64803469840864,"max_percent_error":104.52281181828378,"min_percent_error":10.77325757853349,"max_error":26298.984681598384,"min_error":2417.41126804713,"mean_error":14358.197974822757,"mae":14358.197974822757,"rmse":18674.58798102153,"mase":2.790980265297455,"mean_abs_log_error":0.4089122670532354,"sum_percent_error":115.29606939681727,"sum_abs_percent_error":115.29606939681727,"rvf":697480472.5218277,"years_best":2,"years_lowest_rvf":2,"error_autocorrelation":null,"crps":11023.348923306656,"coverage":[{"level":0.5,"coverage":0.5},{"level":0.8,"coverage":0.5},{"level":0.9,"coverage":0.5}]},"ages":[{"age":"1.3","scores":{"n":2,"mpe":67.26000646487051,"mape":67.26000646487051,"max_percent_error":114.000703523695,"min_percent_error":20.519309406046037,"max_error":20704.807773973487,"min_error":3360.8576876162806,"mean_error":12032.832730794884,"mae":12032.832730794884,"rmse":14832.134528677969,"mase":2.2598990948999687,"mean_abs_log_error":0.473724457330375,"sum_percent_error":134.52001292974103,"sum_abs_percent_error":134.52001292974103,"rvf":439984429.3536024,"years_best":2,"years_lowest_rvf":2,"error_autocorrelation":null,"crps":8863.082059055307,"coverage":[{"level":0.5,"coverage":0.5},{"level":0.8,"coverage":0.5},{"level":0.9,"coverage":0.5}]}},{"age":"1.4","scores":{"n":2,"mpe":32.179904259828724,"mape":47.74832702499619,"max_percent_error":79.92823128482492,"min_percent_error":-15.568422765167474,"max_error":5594.176907624897,"min_error":-943.4464195691489,"mean_error":2325.365244027874,"mae":3268.8116635970227,"rmse":4011.5400048112133,"mase":2.92119004789725,"mean_abs_log_error":0.37830829340732375,"sum_percent_error":64.35980851965745,"sum_abs_percent_error":95.49665404999239,"rvf":32184906.4204015,"years_best":2,"years_lowest_rvf":2,"error_autocorrelation":null,"crps":2879.441115261328,"coverage":[{"level":0.5,"coverage":1.0},{"level":0.8,"coverage":1.0},{"level":0.9,"coverage":1.0}]}}],"years":[{"point":51459.984681598384,"median":51459.984681598384,"intervals":[{"level":0.5,"lower":41014.922666090984,"upper":61905.04669710578},{"level":0.8,"lower":31614.041026720723,"upper":71305.92833647605},{"level":0.9,"lower":25987.99176406952,"upper":76931.97759912723}],"year":2012,"observed":25161.0,"percentile":4.472967012465609,"ages":[{"point":38866.80777397349,"median":38866.80777397349,"intervals":[{"level":0.5,"lower":30971.306469065144,"upper":46762.30907888183},{"level":0.8,"lower":23529.67998877469,"upper":54203.935559172285},{"level":0.9,"lower":18782.920350465974,"upper":58950.695197480985}],"age":"1.3","observed":18162.0,"percentile":4.543964603412974,"fit":{"n":16.0,"terms":2.0,"r_squared":0.6688118787152745,"f_statistic":28.2720475169581,"f_p_value":0.00010873411654980235,"residual_autocorrelation":0.037076209012513246}},{"point":12593.176907624897,"median":12593.176907624897,"intervals":[{"level":0.5,"lower":5338.042690568782,"upper":19848.31112468101},{"level":0.8,"lower":0.0,"upper":26686.38217586842},{"level":0.9,"lower":0.0,"upper":31048.154398060986}],"age":"1.4","observed":6999.0,"percentile":30.08934539848503,"fit":{"n":16.0,"terms":2.0,"r_squared":0.7034816893104454,"f_statistic":33.214622150797155,"f_p_value":0.000049092498064408113,"residual_autocorrelation":-0.12647746091468423}}],"warnings":[]},{"point":24856.41126804713,"median":24856.41126804713,"intervals":[{"level":0.5,"lower":13924.415211766687,"upper":35788.40732432757},{"level":0.8,"lower":4085.2777461800288,"upper":45627.54478991423},{"level":0.9,"lower":0.0,"upper":51515.87252415168}],"year":2013,"observed":22439.0,"percentile":44.07172065538696,"ages":[{"point":19739.85768761628,"median":19739.85768761628,"intervals":[{"level":0.5,"lower":11123.840523290288,"upper":28355.874851942273},{"level":0.8,"lower":3028.7293395585803,"upper":36450.98603567398},{"level":0.9,"lower":0.0,"upper":41592.25732180808}],"age":"1.3","observed":16379.0,"percentile":39.5564764800999,"fit":{"n":17.0,"terms":2.0,"r_squared":0.6077766371144175,"f_statistic":23.24351484227044,"f_p_value":0.00022438881759285538,"residual_autocorrelation":0.04806609007686351}},{"point":5116.553580430851,"median":5116.553580430851,"intervals":[{"level":0.5,"lower":0.0,"upper":12276.623105199498},{"level":0.8,"lower":0.0,"upper":19003.810131501737},{"level":0.9,"lower":0.0,"upper":23276.301603180065}],"age":"1.4","observed":6060.0,"percentile":53.568116571958925,"fit":{"n":17.0,"terms":2.0,"r_squared":0.703484381133971,"f_statistic":35.58755440055676,"f_p_value":0.00002589144811346055,"residual_autocorrelation":-0.09972039192216779}}],"warnings":[]}],"skipped":[]}],"warnings":[],"provenance":{"version":"0.1.0","model":{},"seed":1,"engine":null,"stock":"taku","revision":1,"stock_revisions":{},"covariate_revisions":{}}}',NULL);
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
INSERT INTO "revisions" VALUES(1,'returns',1,'import','2026-12-21 10:32:24.463583',NULL);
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
INSERT INTO "stocks" VALUES('taku',1,'Taku River Chinook','chinook',NULL,'{"targets": [{"name": "Directed fishing", "threshold": 33900.0}], "escapement_goal": {"lower": 19000.0, "upper": 36000.0}, "ages": null}');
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
INSERT INTO "sqlite_sequence" VALUES('datasets',1);
INSERT INTO "sqlite_sequence" VALUES('jobs',2);
COMMIT;
