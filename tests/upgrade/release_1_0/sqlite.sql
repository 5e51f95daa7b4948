PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO alembic_version VALUES('0001');
CREATE TABLE instances (
	number INTEGER NOT NULL, 
	id TEXT NOT NULL, 
	name TEXT, 
	job_count INTEGER NOT NULL, 
	operation_count INTEGER NOT NULL, 
	created_at DATETIME NOT NULL, 
	warnings JSON NOT NULL, 
	problem TEXT NOT NULL, 
	CONSTRAINT pk_instances PRIMARY KEY (number), 
	CONSTRAINT uq_instances_id UNIQUE (id)
);
INSERT INTO instances VALUES(1,'8770329e-de3a-43c6-a684-ab5342868c91','第52週 Göteborg',3,3,'2026-12-20 05:30:18.367386','[]','{"name":"\u7b2c52\u9031 G\u00f6teborg","time_unit":"minute","start":"2026-12-21T06:00:00+08:00","resources":[{"id":"T","kind":"tester","quantity":2}],"configurations":[{"id":"hot","resources":["T"]},{"id":"room","resources":["T"]}],"setups":{"default":10},"jobs":[{"id":"\u6279-1","operations":[{"id":"FT","options":[{"configuration":"hot","duration":30}]}],"due":20},{"id":"L''2","operations":[{"id":"FT","options":[{"configuration":"room","duration":31}]}],"due":20},{"id":"L3","operations":[{"id":"FT","options":[{"configuration":"hot","duration":32}]}],"due":20}]}');
INSERT INTO instances VALUES(2,'9b937ecf-596d-4f9a-b1f2-99598ec0da2c','第52週 Göteborg',3,3,'2026-12-20 05:30:18.715956','[]','{"name":"\u7b2c52\u9031 G\u00f6teborg","time_unit":"minute","start":"2026-12-21T06:00:00+08:00","now":5,"resources":[{"id":"T","kind":"tester","quantity":2}],"configurations":[{"id":"hot","resources":["T"]},{"id":"room","resources":["T"]}],"setups":{"default":10},"jobs":[{"id":"\u6279-1","operations":[{"id":"FT","options":[{"configuration":"hot","duration":30}],"fixed":{"configuration":"hot","units":["T#1"],"start":0,"end":30,"setup_start":0}}],"due":20},{"id":"L''2","operations":[{"id":"FT","options":[{"configuration":"room","duration":31}],"fixed":{"configuration":"room","units":["T#2"],"start":0,"end":31,"setup_start":0}}],"due":20},{"id":"L3","operations":[{"id":"FT","options":[{"configuration":"hot","duration":32}]}],"due":20,"weight":5}]}');
CREATE TABLE solves (
	number INTEGER NOT NULL, 
	id TEXT NOT NULL, 
	instance_id TEXT NOT NULL, 
	parent_id TEXT, 
	status TEXT NOT NULL, 
	cancel_requested BOOLEAN NOT NULL, 
	reference TEXT, 
	priority INTEGER NOT NULL, 
	options JSON NOT NULL, 
	webhook_url TEXT, 
	attempts INTEGER NOT NULL, 
	lost_attempts INTEGER NOT NULL, 
	lease_expires_at DATETIME, 
	elapsed DOUBLE NOT NULL, 
	evaluations BIGINT NOT NULL, 
	best JSON, 
	moved INTEGER, 
	error JSON, 
	created_at DATETIME NOT NULL, 
	started_at DATETIME, 
	finished_at DATETIME, 
	warnings JSON NOT NULL, 
	CONSTRAINT pk_solves PRIMARY KEY (number), 
	CONSTRAINT fk_solves_instance_id FOREIGN KEY(instance_id) REFERENCES instances (id), 
	CONSTRAINT uq_solves_id UNIQUE (id)
);
INSERT INTO solves VALUES(1,'8757f3ae-22cb-41ad-ae18-31d3d8c08db5','8770329e-de3a-43c6-a684-ab5342868c91',NULL,'succeeded',0,'finished',0,'{"algorithm": "hybrid", "time_limit": null, "max_evaluations": 200, "seed": 1, "threads": null, "objective": {"makespan": 1, "tardiness": 1, "tardy_jobs": 0, "flow_time": 0, "setup_time": 0}, "parameters": {}}','http://127.0.0.1:44331/hook',1,0,NULL,0.01934515300001748983,200,'{"objective": 125.0, "makespan": 62, "excess_wait": 0, "lower_bound": 80.0, "gap": 0.36}',NULL,NULL,'2026-12-20 05:30:18.368892','2026-12-20 05:30:18.411659','2026-12-20 05:30:18.498401','[]');
INSERT INTO solves VALUES(2,'18798324-f26a-41f5-afdb-075f545b40bc','9b937ecf-596d-4f9a-b1f2-99598ec0da2c','8757f3ae-22cb-41ad-ae18-31d3d8c08db5','succeeded',0,'replan',0,'{"algorithm": "hybrid", "time_limit": null, "max_evaluations": 200, "seed": 1, "threads": null, "objective": {"makespan": 1, "tardiness": 1, "tardy_jobs": 0, "flow_time": 0, "setup_time": 0}, "parameters": {}}','http://127.0.0.1:44331/hook',1,0,NULL,0.0011451839999381263623,1,'{"objective": 293.0, "makespan": 62, "excess_wait": 0, "lower_bound": 293.0, "gap": 0.0}',0,NULL,'2026-12-20 05:30:18.716441','2026-12-20 05:30:18.735093','2026-12-20 05:30:18.789127','[]');
INSERT INTO solves VALUES(3,'deb60704-911b-41fd-b20b-21fbcbebf86d','8770329e-de3a-43c6-a684-ab5342868c91',NULL,'running',0,'running',0,'{"algorithm": "hybrid", "time_limit": 2.0, "max_evaluations": null, "seed": 0, "threads": null, "objective": {"makespan": 1, "tardiness": 1, "tardy_jobs": 0, "flow_time": 0, "setup_time": 0}, "parameters": {}}','http://mes:pa[ss@127.0.0.1:44331/hook',1,0,'2026-12-20 05:30:34.175885',0.21319228499999098858,474218,'{"objective": 125.0, "makespan": 62, "excess_wait": 0, "lower_bound": 80.0, "gap": 0.36}',NULL,NULL,'2026-12-20 05:30:18.851650','2026-12-20 05:30:18.904800',NULL,'[]');
INSERT INTO solves VALUES(4,'50d985ef-d085-4743-952b-0d35465a43f9','8770329e-de3a-43c6-a684-ab5342868c91',NULL,'queued',0,'queued',0,'{"algorithm": "hybrid", "time_limit": null, "max_evaluations": 200, "seed": 1, "threads": null, "objective": {"makespan": 1, "tardiness": 1, "tardy_jobs": 0, "flow_time": 0, "setup_time": 0}, "parameters": {}}',NULL,0,0,NULL,0.0,0,NULL,NULL,NULL,'2026-12-20 05:30:19.290234',NULL,NULL,'[]');
CREATE TABLE delivery_attempts (
	solve_id TEXT NOT NULL, 
	attempt INTEGER NOT NULL, 
	webhook_id TEXT NOT NULL, 
	attempted_at DATETIME NOT NULL, 
	duration DOUBLE NOT NULL, 
	outcome TEXT NOT NULL, 
	status_code INTEGER, 
	error TEXT, 
	next_attempt_at DATETIME, 
	CONSTRAINT pk_delivery_attempts PRIMARY KEY (solve_id, attempt), 
	CONSTRAINT fk_delivery_attempts_solve_id FOREIGN KEY(solve_id) REFERENCES solves (id) ON DELETE CASCADE
);
INSERT INTO delivery_attempts VALUES('8757f3ae-22cb-41ad-ae18-31d3d8c08db5',1,'msg_1ddf6cb3-3be6-40dc-843a-20b0e9ee3709','2026-12-20 05:30:18.517470',0.11076698499994108715,'failed',NULL,'Could not connect.','2026-12-20 06:28:45.523935');
INSERT INTO delivery_attempts VALUES('18798324-f26a-41f5-afdb-075f545b40bc',1,'msg_d7d7a5a4-80a8-4a44-9d0e-79563f09e99b','2026-12-20 05:30:18.805825',0.0031119870000111404806,'failed',NULL,'Could not connect.','2026-12-20 06:26:18.637838');
CREATE TABLE idempotency_keys (
	scope TEXT NOT NULL, 
	"key" TEXT NOT NULL, 
	fingerprint TEXT NOT NULL, 
	instance_id TEXT, 
	solve_id TEXT, 
	CONSTRAINT pk_idempotency_keys PRIMARY KEY (scope, "key"), 
	CONSTRAINT fk_idempotency_keys_instance_id FOREIGN KEY(instance_id) REFERENCES instances (id) ON DELETE CASCADE, 
	CONSTRAINT fk_idempotency_keys_solve_id FOREIGN KEY(solve_id) REFERENCES solves (id) ON DELETE CASCADE
);
INSERT INTO idempotency_keys VALUES('solves','plan-1','79f1d6e31c91e79c67b170ae6880321b84958626c002c8490b224883b1a005c5',NULL,'8757f3ae-22cb-41ad-ae18-31d3d8c08db5');
CREATE TABLE outbox (
	solve_id TEXT NOT NULL, 
	webhook_id TEXT NOT NULL, 
	url TEXT NOT NULL, 
	receiver TEXT NOT NULL, 
	state TEXT NOT NULL, 
	attempts INTEGER NOT NULL, 
	failures INTEGER NOT NULL, 
	created_at DATETIME NOT NULL, 
	next_attempt_at DATETIME, 
	body TEXT NOT NULL, 
	CONSTRAINT pk_outbox PRIMARY KEY (solve_id), 
	CONSTRAINT fk_outbox_solve_id FOREIGN KEY(solve_id) REFERENCES solves (id) ON DELETE CASCADE
);
INSERT INTO outbox VALUES('8757f3ae-22cb-41ad-ae18-31d3d8c08db5','msg_1ddf6cb3-3be6-40dc-843a-20b0e9ee3709','http://127.0.0.1:44331/hook','http://127.0.0.1:44331','pending',1,1,'2026-12-20 05:30:18.498401','2026-12-20 06:28:45.523935','{"type":"solve.succeeded","timestamp":"2026-12-20T05:30:18.498401Z","data":{"id":"8757f3ae-22cb-41ad-ae18-31d3d8c08db5","instance_id":"8770329e-de3a-43c6-a684-ab5342868c91","instance_name":"第52週 Göteborg","parent_id":null,"status":"succeeded","cancel_requested":false,"reference":"finished","priority":0,"options":{"algorithm":"hybrid","time_limit":null,"max_evaluations":200,"seed":1,"threads":null,"objective":{"makespan":1,"tardiness":1,"tardy_jobs":0,"flow_time":0,"setup_time":0},"parameters":{}},"best":{"objective":125.0,"makespan":62,"excess_wait":0,"lower_bound":80.0,"gap":0.36},"moved":null,"elapsed":0.01934515300001749,"evaluations":200,"attempts":1,"warnings":[],"error":null,"created_at":"2026-12-20T05:30:18.368892Z","started_at":"2026-12-20T05:30:18.411659Z","finished_at":"2026-12-20T05:30:18.498401Z","links":{"self":"/v1/solves/8757f3ae-22cb-41ad-ae18-31d3d8c08db5","instance":"/v1/instances/8770329e-de3a-43c6-a684-ab5342868c91","progress":"/v1/solves/8757f3ae-22cb-41ad-ae18-31d3d8c08db5/progress","events":"/v1/solves/8757f3ae-22cb-41ad-ae18-31d3d8c08db5/events","schedule":"/v1/solves/8757f3ae-22cb-41ad-ae18-31d3d8c08db5/schedule","gantt":"/v1/solves/8757f3ae-22cb-41ad-ae18-31d3d8c08db5/gantt","gantt_svg":"/v1/solves/8757f3ae-22cb-41ad-ae18-31d3d8c08db5/gantt.svg","cancel":"/v1/solves/8757f3ae-22cb-41ad-ae18-31d3d8c08db5/cancel","replan":"/v1/solves/8757f3ae-22cb-41ad-ae18-31d3d8c08db5/replan","deliveries":"/v1/solves/8757f3ae-22cb-41ad-ae18-31d3d8c08db5/deliveries"}}}');
INSERT INTO outbox VALUES('18798324-f26a-41f5-afdb-075f545b40bc','msg_d7d7a5a4-80a8-4a44-9d0e-79563f09e99b','http://127.0.0.1:44331/hook','http://127.0.0.1:44331','pending',1,1,'2026-12-20 05:30:18.789127','2026-12-20 06:26:18.637838','{"type":"solve.succeeded","timestamp":"2026-12-20T05:30:18.789127Z","data":{"id":"18798324-f26a-41f5-afdb-075f545b40bc","instance_id":"9b937ecf-596d-4f9a-b1f2-99598ec0da2c","instance_name":"第52週 Göteborg","parent_id":"8757f3ae-22cb-41ad-ae18-31d3d8c08db5","status":"succeeded","cancel_requested":false,"reference":"replan","priority":0,"options":{"algorithm":"hybrid","time_limit":null,"max_evaluations":200,"seed":1,"threads":null,"objective":{"makespan":1,"tardiness":1,"tardy_jobs":0,"flow_time":0,"setup_time":0},"parameters":{}},"best":{"objective":293.0,"makespan":62,"excess_wait":0,"lower_bound":293.0,"gap":0.0},"moved":0,"elapsed":0.0011451839999381264,"evaluations":1,"attempts":1,"warnings":[],"error":null,"created_at":"2026-12-20T05:30:18.716441Z","started_at":"2026-12-20T05:30:18.735093Z","finished_at":"2026-12-20T05:30:18.789127Z","links":{"self":"/v1/solves/18798324-f26a-41f5-afdb-075f545b40bc","instance":"/v1/instances/9b937ecf-596d-4f9a-b1f2-99598ec0da2c","progress":"/v1/solves/18798324-f26a-41f5-afdb-075f545b40bc/progress","events":"/v1/solves/18798324-f26a-41f5-afdb-075f545b40bc/events","schedule":"/v1/solves/18798324-f26a-41f5-afdb-075f545b40bc/schedule","gantt":"/v1/solves/18798324-f26a-41f5-afdb-075f545b40bc/gantt","gantt_svg":"/v1/solves/18798324-f26a-41f5-afdb-075f545b40bc/gantt.svg","cancel":"/v1/solves/18798324-f26a-41f5-afdb-075f545b40bc/cancel","replan":"/v1/solves/18798324-f26a-41f5-afdb-075f545b40bc/replan","deliveries":"/v1/solves/18798324-f26a-41f5-afdb-075f545b40bc/deliveries"}}}');
CREATE TABLE schedules (
	solve_id TEXT NOT NULL, 
	role TEXT NOT NULL, 
	schedule TEXT NOT NULL, 
	CONSTRAINT pk_schedules PRIMARY KEY (solve_id, role), 
	CONSTRAINT fk_schedules_solve_id FOREIGN KEY(solve_id) REFERENCES solves (id) ON DELETE CASCADE
);
INSERT INTO schedules VALUES('8757f3ae-22cb-41ad-ae18-31d3d8c08db5','best','{"makespan":62,"objective":125,"excess_wait":0,"lower_bound":80,"time_unit":"minute","operations":[{"job":"批-1","operation":"FT","configuration":"hot","units":["T#1"],"setup_start":0,"start":0,"end":30,"setup_start_at":"2026-12-21T06:00:00+08:00","start_at":"2026-12-21T06:00:00+08:00","end_at":"2026-12-21T06:30:00+08:00"},{"job":"L''2","operation":"FT","configuration":"room","units":["T#2"],"setup_start":0,"start":0,"end":31,"setup_start_at":"2026-12-21T06:00:00+08:00","start_at":"2026-12-21T06:00:00+08:00","end_at":"2026-12-21T06:31:00+08:00"},{"job":"L3","operation":"FT","configuration":"hot","units":["T#1"],"setup_start":30,"start":30,"end":62,"setup_start_at":"2026-12-21T06:30:00+08:00","start_at":"2026-12-21T06:30:00+08:00","end_at":"2026-12-21T07:02:00+08:00"}],"violations":[],"kpis":{"makespan":62,"tardiness":63,"tardy_jobs":3,"flow_time":123,"setup_time":0,"excess_wait":0,"bottleneck":"T","pools":[{"resource":"T","kind":"tester","units":2,"busy":93,"setup":0,"idle":31,"downtime":0,"utilization":0.75}],"jobs":[{"job":"批-1","completion":30,"completion_at":"2026-12-21T06:30:00+08:00","due":20,"due_at":"2026-12-21T06:20:00+08:00","lateness":10},{"job":"L''2","completion":31,"completion_at":"2026-12-21T06:31:00+08:00","due":20,"due_at":"2026-12-21T06:20:00+08:00","lateness":11},{"job":"L3","completion":62,"completion_at":"2026-12-21T07:02:00+08:00","due":20,"due_at":"2026-12-21T06:20:00+08:00","lateness":42}],"late_jobs":[{"job":"L3","lateness":42,"longest_wait":30,"operation":"FT","waited_for":"T"},{"job":"L''2","lateness":11,"longest_wait":0},{"job":"批-1","lateness":10,"longest_wait":0}]}}');
INSERT INTO schedules VALUES('18798324-f26a-41f5-afdb-075f545b40bc','parent','{"makespan":62,"objective":125,"excess_wait":0,"lower_bound":80,"time_unit":"minute","operations":[{"job":"批-1","operation":"FT","configuration":"hot","units":["T#1"],"setup_start":0,"start":0,"end":30,"setup_start_at":"2026-12-21T06:00:00+08:00","start_at":"2026-12-21T06:00:00+08:00","end_at":"2026-12-21T06:30:00+08:00"},{"job":"L''2","operation":"FT","configuration":"room","units":["T#2"],"setup_start":0,"start":0,"end":31,"setup_start_at":"2026-12-21T06:00:00+08:00","start_at":"2026-12-21T06:00:00+08:00","end_at":"2026-12-21T06:31:00+08:00"},{"job":"L3","operation":"FT","configuration":"hot","units":["T#1"],"setup_start":30,"start":30,"end":62,"setup_start_at":"2026-12-21T06:30:00+08:00","start_at":"2026-12-21T06:30:00+08:00","end_at":"2026-12-21T07:02:00+08:00"}],"violations":[],"kpis":{"makespan":62,"tardiness":63,"tardy_jobs":3,"flow_time":123,"setup_time":0,"excess_wait":0,"bottleneck":"T","pools":[{"resource":"T","kind":"tester","units":2,"busy":93,"setup":0,"idle":31,"downtime":0,"utilization":0.75}],"jobs":[{"job":"批-1","completion":30,"completion_at":"2026-12-21T06:30:00+08:00","due":20,"due_at":"2026-12-21T06:20:00+08:00","lateness":10},{"job":"L''2","completion":31,"completion_at":"2026-12-21T06:31:00+08:00","due":20,"due_at":"2026-12-21T06:20:00+08:00","lateness":11},{"job":"L3","completion":62,"completion_at":"2026-12-21T07:02:00+08:00","due":20,"due_at":"2026-12-21T06:20:00+08:00","lateness":42}],"late_jobs":[{"job":"L3","lateness":42,"longest_wait":30,"operation":"FT","waited_for":"T"},{"job":"L''2","lateness":11,"longest_wait":0},{"job":"批-1","lateness":10,"longest_wait":0}]}}');
INSERT INTO schedules VALUES('18798324-f26a-41f5-afdb-075f545b40bc','best','{"makespan":62,"objective":293,"excess_wait":0,"lower_bound":293,"time_unit":"minute","operations":[{"job":"批-1","operation":"FT","configuration":"hot","units":["T#1"],"setup_start":0,"start":0,"end":30,"setup_start_at":"2026-12-21T06:00:00+08:00","start_at":"2026-12-21T06:00:00+08:00","end_at":"2026-12-21T06:30:00+08:00","fixed":true},{"job":"L''2","operation":"FT","configuration":"room","units":["T#2"],"setup_start":0,"start":0,"end":31,"setup_start_at":"2026-12-21T06:00:00+08:00","start_at":"2026-12-21T06:00:00+08:00","end_at":"2026-12-21T06:31:00+08:00","fixed":true},{"job":"L3","operation":"FT","configuration":"hot","units":["T#1"],"setup_start":30,"start":30,"end":62,"setup_start_at":"2026-12-21T06:30:00+08:00","start_at":"2026-12-21T06:30:00+08:00","end_at":"2026-12-21T07:02:00+08:00"}],"violations":[],"kpis":{"makespan":62,"tardiness":231,"tardy_jobs":7,"flow_time":371,"setup_time":0,"excess_wait":0,"bottleneck":"T","pools":[{"resource":"T","kind":"tester","units":2,"busy":83,"setup":0,"idle":31,"downtime":0,"utilization":0.7281}],"jobs":[{"job":"批-1","completion":30,"completion_at":"2026-12-21T06:30:00+08:00","due":20,"due_at":"2026-12-21T06:20:00+08:00","lateness":10},{"job":"L''2","completion":31,"completion_at":"2026-12-21T06:31:00+08:00","due":20,"due_at":"2026-12-21T06:20:00+08:00","lateness":11},{"job":"L3","completion":62,"completion_at":"2026-12-21T07:02:00+08:00","due":20,"due_at":"2026-12-21T06:20:00+08:00","lateness":42}],"late_jobs":[{"job":"L3","lateness":42,"longest_wait":25,"operation":"FT","waited_for":"T"},{"job":"L''2","lateness":11,"longest_wait":0},{"job":"批-1","lateness":10,"longest_wait":0}]}}');
INSERT INTO schedules VALUES('deb60704-911b-41fd-b20b-21fbcbebf86d','best','{"makespan":62,"objective":125,"excess_wait":0,"lower_bound":80,"time_unit":"minute","operations":[{"job":"批-1","operation":"FT","configuration":"hot","units":["T#1"],"setup_start":0,"start":0,"end":30,"setup_start_at":"2026-12-21T06:00:00+08:00","start_at":"2026-12-21T06:00:00+08:00","end_at":"2026-12-21T06:30:00+08:00"},{"job":"L''2","operation":"FT","configuration":"room","units":["T#2"],"setup_start":0,"start":0,"end":31,"setup_start_at":"2026-12-21T06:00:00+08:00","start_at":"2026-12-21T06:00:00+08:00","end_at":"2026-12-21T06:31:00+08:00"},{"job":"L3","operation":"FT","configuration":"hot","units":["T#1"],"setup_start":30,"start":30,"end":62,"setup_start_at":"2026-12-21T06:30:00+08:00","start_at":"2026-12-21T06:30:00+08:00","end_at":"2026-12-21T07:02:00+08:00"}],"violations":[],"kpis":{"makespan":62,"tardiness":63,"tardy_jobs":3,"flow_time":123,"setup_time":0,"excess_wait":0,"bottleneck":"T","pools":[{"resource":"T","kind":"tester","units":2,"busy":93,"setup":0,"idle":31,"downtime":0,"utilization":0.75}],"jobs":[{"job":"批-1","completion":30,"completion_at":"2026-12-21T06:30:00+08:00","due":20,"due_at":"2026-12-21T06:20:00+08:00","lateness":10},{"job":"L''2","completion":31,"completion_at":"2026-12-21T06:31:00+08:00","due":20,"due_at":"2026-12-21T06:20:00+08:00","lateness":11},{"job":"L3","completion":62,"completion_at":"2026-12-21T07:02:00+08:00","due":20,"due_at":"2026-12-21T06:20:00+08:00","lateness":42}],"late_jobs":[{"job":"L3","lateness":42,"longest_wait":30,"operation":"FT","waited_for":"T"},{"job":"L''2","lateness":11,"longest_wait":0},{"job":"批-1","lateness":10,"longest_wait":0}]}}');
CREATE TABLE snapshots (
	solve_id TEXT NOT NULL, 
	id INTEGER NOT NULL, 
	elapsed DOUBLE NOT NULL, 
	evaluations BIGINT NOT NULL, 
	objective DOUBLE NOT NULL, 
	makespan BIGINT NOT NULL, 
	excess_wait BIGINT NOT NULL, 
	lower_bound DOUBLE NOT NULL, 
	CONSTRAINT pk_snapshots PRIMARY KEY (solve_id, id), 
	CONSTRAINT fk_snapshots_solve_id FOREIGN KEY(solve_id) REFERENCES solves (id) ON DELETE CASCADE
);
INSERT INTO snapshots VALUES('8757f3ae-22cb-41ad-ae18-31d3d8c08db5',1,0.00032920000001013249857,1,125.0,62,0,80.0);
INSERT INTO snapshots VALUES('8757f3ae-22cb-41ad-ae18-31d3d8c08db5',2,0.01934515300001748983,200,125.0,62,0,80.0);
INSERT INTO snapshots VALUES('18798324-f26a-41f5-afdb-075f545b40bc',1,0.0011451839999381263623,1,293.0,62,0,293.0);
INSERT INTO snapshots VALUES('18798324-f26a-41f5-afdb-075f545b40bc',2,0.0011451839999381263623,1,293.0,62,0,293.0);
INSERT INTO snapshots VALUES('deb60704-911b-41fd-b20b-21fbcbebf86d',1,0.00039897399994970328407,1,125.0,62,0,80.0);
INSERT INTO snapshots VALUES('deb60704-911b-41fd-b20b-21fbcbebf86d',2,0.10704932199996619601,205131,125.0,62,0,80.0);
INSERT INTO snapshots VALUES('deb60704-911b-41fd-b20b-21fbcbebf86d',3,0.21319228499999098858,474218,125.0,62,0,80.0);
CREATE INDEX ix_instances_created_at ON instances (created_at);
CREATE INDEX ix_solves_finished_at ON solves (finished_at);
CREATE INDEX ix_solves_instance_id_number ON solves (instance_id, number);
CREATE INDEX ix_solves_reference_number ON solves (reference, number);
CREATE INDEX ix_solves_status_number ON solves (status, number);
CREATE INDEX ix_idempotency_keys_instance_id ON idempotency_keys (instance_id);
CREATE INDEX ix_idempotency_keys_solve_id ON idempotency_keys (solve_id);
CREATE INDEX ix_outbox_state_next_attempt_at ON outbox (state, next_attempt_at);
COMMIT;
