SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET transaction_timeout = 0;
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
CREATE TABLE public.delivery_attempts (
    solve_id text NOT NULL,
    attempt integer NOT NULL,
    webhook_id text NOT NULL,
    attempted_at timestamp with time zone NOT NULL,
    duration double precision NOT NULL,
    outcome text NOT NULL,
    status_code integer,
    error text,
    next_attempt_at timestamp with time zone
);
CREATE TABLE public.idempotency_keys (
    scope text NOT NULL,
    key text NOT NULL,
    fingerprint text NOT NULL,
    instance_id text,
    solve_id text
);
CREATE TABLE public.instances (
    number bigint NOT NULL,
    id text NOT NULL,
    name text,
    job_count integer NOT NULL,
    operation_count integer NOT NULL,
    created_at timestamp with time zone NOT NULL,
    warnings json NOT NULL,
    problem text NOT NULL
);
CREATE SEQUENCE public.instances_number_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.instances_number_seq OWNED BY public.instances.number;
CREATE TABLE public.outbox (
    solve_id text NOT NULL,
    webhook_id text NOT NULL,
    url text NOT NULL,
    receiver text NOT NULL,
    state text NOT NULL,
    attempts integer NOT NULL,
    failures integer NOT NULL,
    created_at timestamp with time zone NOT NULL,
    next_attempt_at timestamp with time zone,
    body text NOT NULL
);
CREATE TABLE public.schedules (
    solve_id text NOT NULL,
    role text NOT NULL,
    schedule text NOT NULL
);
CREATE TABLE public.snapshots (
    solve_id text NOT NULL,
    id integer NOT NULL,
    elapsed double precision NOT NULL,
    evaluations bigint NOT NULL,
    objective double precision NOT NULL,
    makespan bigint NOT NULL,
    excess_wait bigint NOT NULL,
    lower_bound double precision NOT NULL
);
CREATE TABLE public.solves (
    number bigint NOT NULL,
    id text NOT NULL,
    instance_id text NOT NULL,
    parent_id text,
    status text NOT NULL,
    cancel_requested boolean NOT NULL,
    reference text,
    priority integer NOT NULL,
    options json NOT NULL,
    webhook_url text,
    attempts integer NOT NULL,
    lost_attempts integer NOT NULL,
    lease_expires_at timestamp with time zone,
    elapsed double precision NOT NULL,
    evaluations bigint NOT NULL,
    best json,
    moved integer,
    error json,
    created_at timestamp with time zone NOT NULL,
    started_at timestamp with time zone,
    finished_at timestamp with time zone,
    warnings json NOT NULL
);
CREATE SEQUENCE public.solves_number_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.solves_number_seq OWNED BY public.solves.number;
ALTER TABLE ONLY public.instances ALTER COLUMN number SET DEFAULT nextval('public.instances_number_seq'::regclass);
ALTER TABLE ONLY public.solves ALTER COLUMN number SET DEFAULT nextval('public.solves_number_seq'::regclass);
INSERT INTO public.alembic_version VALUES ('0001');
INSERT INTO public.delivery_attempts VALUES ('0ba1d937-3a70-4c69-b048-59c36173e171', 1, 'msg_a4f8a73b-00ff-4050-8357-6bb434a2d8e0', '2026-12-20 05:30:26.675723+00', 0.10412254599998505, 'failed', NULL, 'Could not connect.', '2026-12-20 06:28:56.926032+00');
INSERT INTO public.delivery_attempts VALUES ('2692bdb4-b4fe-47e3-b856-5eb4558e1001', 1, 'msg_62ef7879-fb1b-4337-9cb5-7571562af481', '2026-12-20 05:30:26.934649+00', 0.007896563000031165, 'failed', NULL, 'Could not connect.', '2026-12-20 06:24:32.867436+00');
INSERT INTO public.idempotency_keys VALUES ('solves', 'plan-1', '77a71e0bdb390cce22eb7ce5143855f2c769959ac993d5b793d40dab017917f3', NULL, '0ba1d937-3a70-4c69-b048-59c36173e171');
INSERT INTO public.instances VALUES (1, 'aee3b604-1ba8-401b-8f66-7490c940d4f2', '第52週 Göteborg', 3, 3, '2026-12-20 05:30:26.49591+00', '[]', '{"name":"\u7b2c52\u9031 G\u00f6teborg","time_unit":"minute","start":"2026-12-21T06:00:00+08:00","resources":[{"id":"T","kind":"tester","quantity":2}],"configurations":[{"id":"hot","resources":["T"]},{"id":"room","resources":["T"]}],"setups":{"default":10},"jobs":[{"id":"\u6279-1","operations":[{"id":"FT","options":[{"configuration":"hot","duration":30}]}],"due":20},{"id":"L''2","operations":[{"id":"FT","options":[{"configuration":"room","duration":31}]}],"due":20},{"id":"L3","operations":[{"id":"FT","options":[{"configuration":"hot","duration":32}]}],"due":20}]}');
INSERT INTO public.instances VALUES (2, '5a395b08-f5c0-444e-a2ad-9903f12aa458', '第52週 Göteborg', 3, 3, '2026-12-20 05:30:26.86868+00', '[]', '{"name":"\u7b2c52\u9031 G\u00f6teborg","time_unit":"minute","start":"2026-12-21T06:00:00+08:00","now":5,"resources":[{"id":"T","kind":"tester","quantity":2}],"configurations":[{"id":"hot","resources":["T"]},{"id":"room","resources":["T"]}],"setups":{"default":10},"jobs":[{"id":"\u6279-1","operations":[{"id":"FT","options":[{"configuration":"hot","duration":30}],"fixed":{"configuration":"hot","units":["T#1"],"start":0,"end":30,"setup_start":0}}],"due":20},{"id":"L''2","operations":[{"id":"FT","options":[{"configuration":"room","duration":31}],"fixed":{"configuration":"room","units":["T#2"],"start":0,"end":31,"setup_start":0}}],"due":20},{"id":"L3","operations":[{"id":"FT","options":[{"configuration":"hot","duration":32}]}],"due":20,"weight":5}]}');
INSERT INTO public.outbox VALUES ('0ba1d937-3a70-4c69-b048-59c36173e171', 'msg_a4f8a73b-00ff-4050-8357-6bb434a2d8e0', 'http://127.0.0.1:41775/hook', 'http://127.0.0.1:41775', 'pending', 1, 1, '2026-12-20 05:30:26.651369+00', '2026-12-20 06:28:56.926032+00', '{"type":"solve.succeeded","timestamp":"2026-12-20T05:30:26.651369Z","data":{"id":"0ba1d937-3a70-4c69-b048-59c36173e171","instance_id":"aee3b604-1ba8-401b-8f66-7490c940d4f2","instance_name":"第52週 Göteborg","parent_id":null,"status":"succeeded","cancel_requested":false,"reference":"finished","priority":0,"options":{"algorithm":"hybrid","time_limit":null,"max_evaluations":200,"seed":1,"threads":null,"objective":{"makespan":1,"tardiness":1,"tardy_jobs":0,"flow_time":0,"setup_time":0},"parameters":{}},"best":{"objective":125.0,"makespan":62,"excess_wait":0,"lower_bound":80.0,"gap":0.36},"moved":null,"elapsed":0.012448989000063193,"evaluations":200,"attempts":1,"warnings":[],"error":null,"created_at":"2026-12-20T05:30:26.505509Z","started_at":"2026-12-20T05:30:26.553512Z","finished_at":"2026-12-20T05:30:26.651369Z","links":{"self":"/v1/solves/0ba1d937-3a70-4c69-b048-59c36173e171","instance":"/v1/instances/aee3b604-1ba8-401b-8f66-7490c940d4f2","progress":"/v1/solves/0ba1d937-3a70-4c69-b048-59c36173e171/progress","events":"/v1/solves/0ba1d937-3a70-4c69-b048-59c36173e171/events","schedule":"/v1/solves/0ba1d937-3a70-4c69-b048-59c36173e171/schedule","gantt":"/v1/solves/0ba1d937-3a70-4c69-b048-59c36173e171/gantt","gantt_svg":"/v1/solves/0ba1d937-3a70-4c69-b048-59c36173e171/gantt.svg","cancel":"/v1/solves/0ba1d937-3a70-4c69-b048-59c36173e171/cancel","replan":"/v1/solves/0ba1d937-3a70-4c69-b048-59c36173e171/replan","deliveries":"/v1/solves/0ba1d937-3a70-4c69-b048-59c36173e171/deliveries"}}}');
INSERT INTO public.outbox VALUES ('2692bdb4-b4fe-47e3-b856-5eb4558e1001', 'msg_62ef7879-fb1b-4337-9cb5-7571562af481', 'http://127.0.0.1:41775/hook', 'http://127.0.0.1:41775', 'pending', 1, 1, '2026-12-20 05:30:26.928076+00', '2026-12-20 06:24:32.867436+00', '{"type":"solve.succeeded","timestamp":"2026-12-20T05:30:26.928076Z","data":{"id":"2692bdb4-b4fe-47e3-b856-5eb4558e1001","instance_id":"5a395b08-f5c0-444e-a2ad-9903f12aa458","instance_name":"第52週 Göteborg","parent_id":"0ba1d937-3a70-4c69-b048-59c36173e171","status":"succeeded","cancel_requested":false,"reference":"replan","priority":0,"options":{"algorithm":"hybrid","time_limit":null,"max_evaluations":200,"seed":1,"threads":null,"objective":{"makespan":1,"tardiness":1,"tardy_jobs":0,"flow_time":0,"setup_time":0},"parameters":{}},"best":{"objective":293.0,"makespan":62,"excess_wait":0,"lower_bound":293.0,"gap":0.0},"moved":0,"elapsed":0.0007693150000704918,"evaluations":1,"attempts":1,"warnings":[],"error":null,"created_at":"2026-12-20T05:30:26.872683Z","started_at":"2026-12-20T05:30:26.893647Z","finished_at":"2026-12-20T05:30:26.928076Z","links":{"self":"/v1/solves/2692bdb4-b4fe-47e3-b856-5eb4558e1001","instance":"/v1/instances/5a395b08-f5c0-444e-a2ad-9903f12aa458","progress":"/v1/solves/2692bdb4-b4fe-47e3-b856-5eb4558e1001/progress","events":"/v1/solves/2692bdb4-b4fe-47e3-b856-5eb4558e1001/events","schedule":"/v1/solves/2692bdb4-b4fe-47e3-b856-5eb4558e1001/schedule","gantt":"/v1/solves/2692bdb4-b4fe-47e3-b856-5eb4558e1001/gantt","gantt_svg":"/v1/solves/2692bdb4-b4fe-47e3-b856-5eb4558e1001/gantt.svg","cancel":"/v1/solves/2692bdb4-b4fe-47e3-b856-5eb4558e1001/cancel","replan":"/v1/solves/2692bdb4-b4fe-47e3-b856-5eb4558e1001/replan","deliveries":"/v1/solves/2692bdb4-b4fe-47e3-b856-5eb4558e1001/deliveries"}}}');
INSERT INTO public.schedules VALUES ('0ba1d937-3a70-4c69-b048-59c36173e171', 'best', '{"makespan":62,"objective":125,"excess_wait":0,"lower_bound":80,"time_unit":"minute","operations":[{"job":"批-1","operation":"FT","configuration":"hot","units":["T#1"],"setup_start":0,"start":0,"end":30,"setup_start_at":"2026-12-21T06:00:00+08:00","start_at":"2026-12-21T06:00:00+08:00","end_at":"2026-12-21T06:30:00+08:00"},{"job":"L''2","operation":"FT","configuration":"room","units":["T#2"],"setup_start":0,"start":0,"end":31,"setup_start_at":"2026-12-21T06:00:00+08:00","start_at":"2026-12-21T06:00:00+08:00","end_at":"2026-12-21T06:31:00+08:00"},{"job":"L3","operation":"FT","configuration":"hot","units":["T#1"],"setup_start":30,"start":30,"end":62,"setup_start_at":"2026-12-21T06:30:00+08:00","start_at":"2026-12-21T06:30:00+08:00","end_at":"2026-12-21T07:02:00+08:00"}],"violations":[],"kpis":{"makespan":62,"tardiness":63,"tardy_jobs":3,"flow_time":123,"setup_time":0,"excess_wait":0,"bottleneck":"T","pools":[{"resource":"T","kind":"tester","units":2,"busy":93,"setup":0,"idle":31,"downtime":0,"utilization":0.75}],"jobs":[{"job":"批-1","completion":30,"completion_at":"2026-12-21T06:30:00+08:00","due":20,"due_at":"2026-12-21T06:20:00+08:00","lateness":10},{"job":"L''2","completion":31,"completion_at":"2026-12-21T06:31:00+08:00","due":20,"due_at":"2026-12-21T06:20:00+08:00","lateness":11},{"job":"L3","completion":62,"completion_at":"2026-12-21T07:02:00+08:00","due":20,"due_at":"2026-12-21T06:20:00+08:00","lateness":42}],"late_jobs":[{"job":"L3","lateness":42,"longest_wait":30,"operation":"FT","waited_for":"T"},{"job":"L''2","lateness":11,"longest_wait":0},{"job":"批-1","lateness":10,"longest_wait":0}]}}');
INSERT INTO public.schedules VALUES ('2692bdb4-b4fe-47e3-b856-5eb4558e1001', 'parent', '{"makespan":62,"objective":125,"excess_wait":0,"lower_bound":80,"time_unit":"minute","operations":[{"job":"批-1","operation":"FT","configuration":"hot","units":["T#1"],"setup_start":0,"start":0,"end":30,"setup_start_at":"2026-12-21T06:00:00+08:00","start_at":"2026-12-21T06:00:00+08:00","end_at":"2026-12-21T06:30:00+08:00"},{"job":"L''2","operation":"FT","configuration":"room","units":["T#2"],"setup_start":0,"start":0,"end":31,"setup_start_at":"2026-12-21T06:00:00+08:00","start_at":"2026-12-21T06:00:00+08:00","end_at":"2026-12-21T06:31:00+08:00"},{"job":"L3","operation":"FT","configuration":"hot","units":["T#1"],"setup_start":30,"start":30,"end":62,"setup_start_at":"2026-12-21T06:30:00+08:00","start_at":"2026-12-21T06:30:00+08:00","end_at":"2026-12-21T07:02:00+08:00"}],"violations":[],"kpis":{"makespan":62,"tardiness":63,"tardy_jobs":3,"flow_time":123,"setup_time":0,"excess_wait":0,"bottleneck":"T","pools":[{"resource":"T","kind":"tester","units":2,"busy":93,"setup":0,"idle":31,"downtime":0,"utilization":0.75}],"jobs":[{"job":"批-1","completion":30,"completion_at":"2026-12-21T06:30:00+08:00","due":20,"due_at":"2026-12-21T06:20:00+08:00","lateness":10},{"job":"L''2","completion":31,"completion_at":"2026-12-21T06:31:00+08:00","due":20,"due_at":"2026-12-21T06:20:00+08:00","lateness":11},{"job":"L3","completion":62,"completion_at":"2026-12-21T07:02:00+08:00","due":20,"due_at":"2026-12-21T06:20:00+08:00","lateness":42}],"late_jobs":[{"job":"L3","lateness":42,"longest_wait":30,"operation":"FT","waited_for":"T"},{"job":"L''2","lateness":11,"longest_wait":0},{"job":"批-1","lateness":10,"longest_wait":0}]}}');
INSERT INTO public.schedules VALUES ('2692bdb4-b4fe-47e3-b856-5eb4558e1001', 'best', '{"makespan":62,"objective":293,"excess_wait":0,"lower_bound":293,"time_unit":"minute","operations":[{"job":"批-1","operation":"FT","configuration":"hot","units":["T#1"],"setup_start":0,"start":0,"end":30,"setup_start_at":"2026-12-21T06:00:00+08:00","start_at":"2026-12-21T06:00:00+08:00","end_at":"2026-12-21T06:30:00+08:00","fixed":true},{"job":"L''2","operation":"FT","configuration":"room","units":["T#2"],"setup_start":0,"start":0,"end":31,"setup_start_at":"2026-12-21T06:00:00+08:00","start_at":"2026-12-21T06:00:00+08:00","end_at":"2026-12-21T06:31:00+08:00","fixed":true},{"job":"L3","operation":"FT","configuration":"hot","units":["T#1"],"setup_start":30,"start":30,"end":62,"setup_start_at":"2026-12-21T06:30:00+08:00","start_at":"2026-12-21T06:30:00+08:00","end_at":"2026-12-21T07:02:00+08:00"}],"violations":[],"kpis":{"makespan":62,"tardiness":231,"tardy_jobs":7,"flow_time":371,"setup_time":0,"excess_wait":0,"bottleneck":"T","pools":[{"resource":"T","kind":"tester","units":2,"busy":83,"setup":0,"idle":31,"downtime":0,"utilization":0.7281}],"jobs":[{"job":"批-1","completion":30,"completion_at":"2026-12-21T06:30:00+08:00","due":20,"due_at":"2026-12-21T06:20:00+08:00","lateness":10},{"job":"L''2","completion":31,"completion_at":"2026-12-21T06:31:00+08:00","due":20,"due_at":"2026-12-21T06:20:00+08:00","lateness":11},{"job":"L3","completion":62,"completion_at":"2026-12-21T07:02:00+08:00","due":20,"due_at":"2026-12-21T06:20:00+08:00","lateness":42}],"late_jobs":[{"job":"L3","lateness":42,"longest_wait":25,"operation":"FT","waited_for":"T"},{"job":"L''2","lateness":11,"longest_wait":0},{"job":"批-1","lateness":10,"longest_wait":0}]}}');
INSERT INTO public.schedules VALUES ('03c5ffdc-1f96-480e-be17-6936e05ad9d0', 'best', '{"makespan":62,"objective":125,"excess_wait":0,"lower_bound":80,"time_unit":"minute","operations":[{"job":"批-1","operation":"FT","configuration":"hot","units":["T#1"],"setup_start":0,"start":0,"end":30,"setup_start_at":"2026-12-21T06:00:00+08:00","start_at":"2026-12-21T06:00:00+08:00","end_at":"2026-12-21T06:30:00+08:00"},{"job":"L''2","operation":"FT","configuration":"room","units":["T#2"],"setup_start":0,"start":0,"end":31,"setup_start_at":"2026-12-21T06:00:00+08:00","start_at":"2026-12-21T06:00:00+08:00","end_at":"2026-12-21T06:31:00+08:00"},{"job":"L3","operation":"FT","configuration":"hot","units":["T#1"],"setup_start":30,"start":30,"end":62,"setup_start_at":"2026-12-21T06:30:00+08:00","start_at":"2026-12-21T06:30:00+08:00","end_at":"2026-12-21T07:02:00+08:00"}],"violations":[],"kpis":{"makespan":62,"tardiness":63,"tardy_jobs":3,"flow_time":123,"setup_time":0,"excess_wait":0,"bottleneck":"T","pools":[{"resource":"T","kind":"tester","units":2,"busy":93,"setup":0,"idle":31,"downtime":0,"utilization":0.75}],"jobs":[{"job":"批-1","completion":30,"completion_at":"2026-12-21T06:30:00+08:00","due":20,"due_at":"2026-12-21T06:20:00+08:00","lateness":10},{"job":"L''2","completion":31,"completion_at":"2026-12-21T06:31:00+08:00","due":20,"due_at":"2026-12-21T06:20:00+08:00","lateness":11},{"job":"L3","completion":62,"completion_at":"2026-12-21T07:02:00+08:00","due":20,"due_at":"2026-12-21T06:20:00+08:00","lateness":42}],"late_jobs":[{"job":"L3","lateness":42,"longest_wait":30,"operation":"FT","waited_for":"T"},{"job":"L''2","lateness":11,"longest_wait":0},{"job":"批-1","lateness":10,"longest_wait":0}]}}');
INSERT INTO public.snapshots VALUES ('0ba1d937-3a70-4c69-b048-59c36173e171', 1, 0.0003112540000529407, 1, 125, 62, 0, 80);
INSERT INTO public.snapshots VALUES ('0ba1d937-3a70-4c69-b048-59c36173e171', 2, 0.012448989000063193, 200, 125, 62, 0, 80);
INSERT INTO public.snapshots VALUES ('2692bdb4-b4fe-47e3-b856-5eb4558e1001', 1, 0.0007693150000704918, 1, 293, 62, 0, 293);
INSERT INTO public.snapshots VALUES ('2692bdb4-b4fe-47e3-b856-5eb4558e1001', 2, 0.0007693150000704918, 1, 293, 62, 0, 293);
INSERT INTO public.snapshots VALUES ('03c5ffdc-1f96-480e-be17-6936e05ad9d0', 1, 0.00030216900006507785, 1, 125, 62, 0, 80);
INSERT INTO public.snapshots VALUES ('03c5ffdc-1f96-480e-be17-6936e05ad9d0', 2, 0.11185062800007017, 212048, 125, 62, 0, 80);
INSERT INTO public.snapshots VALUES ('03c5ffdc-1f96-480e-be17-6936e05ad9d0', 3, 0.21843765200003418, 554055, 125, 62, 0, 80);
INSERT INTO public.solves VALUES (3, '03c5ffdc-1f96-480e-be17-6936e05ad9d0', 'aee3b604-1ba8-401b-8f66-7490c940d4f2', NULL, 'running', false, 'running', 0, '{"algorithm": "hybrid", "time_limit": 2.0, "max_evaluations": null, "seed": 0, "threads": null, "objective": {"makespan": 1, "tardiness": 1, "tardy_jobs": 0, "flow_time": 0, "setup_time": 0}, "parameters": {}}', 'http://mes:pa[ss@127.0.0.1:41775/hook', 1, 0, '2026-12-20 05:30:42.408112+00', 0.21843765200003418, 554055, '{"objective": 125.0, "makespan": 62, "excess_wait": 0, "lower_bound": 80.0, "gap": 0.36}', NULL, NULL, '2026-12-20 05:30:27.032463+00', '2026-12-20 05:30:27.138964+00', NULL, '[]');
INSERT INTO public.solves VALUES (4, 'ea9e5f33-b523-4341-a906-616dd6b2b099', 'aee3b604-1ba8-401b-8f66-7490c940d4f2', NULL, 'queued', false, 'queued', 0, '{"algorithm": "hybrid", "time_limit": null, "max_evaluations": 200, "seed": 1, "threads": null, "objective": {"makespan": 1, "tardiness": 1, "tardy_jobs": 0, "flow_time": 0, "setup_time": 0}, "parameters": {}}', NULL, 0, 0, NULL, 0, 0, NULL, NULL, NULL, '2026-12-20 05:30:27.507498+00', NULL, NULL, '[]');
INSERT INTO public.solves VALUES (1, '0ba1d937-3a70-4c69-b048-59c36173e171', 'aee3b604-1ba8-401b-8f66-7490c940d4f2', NULL, 'succeeded', false, 'finished', 0, '{"algorithm": "hybrid", "time_limit": null, "max_evaluations": 200, "seed": 1, "threads": null, "objective": {"makespan": 1, "tardiness": 1, "tardy_jobs": 0, "flow_time": 0, "setup_time": 0}, "parameters": {}}', 'http://127.0.0.1:41775/hook', 1, 0, NULL, 0.012448989000063193, 200, '{"objective": 125.0, "makespan": 62, "excess_wait": 0, "lower_bound": 80.0, "gap": 0.36}', NULL, NULL, '2026-12-20 05:30:26.505509+00', '2026-12-20 05:30:26.553512+00', '2026-12-20 05:30:26.651369+00', '[]');
INSERT INTO public.solves VALUES (2, '2692bdb4-b4fe-47e3-b856-5eb4558e1001', '5a395b08-f5c0-444e-a2ad-9903f12aa458', '0ba1d937-3a70-4c69-b048-59c36173e171', 'succeeded', false, 'replan', 0, '{"algorithm": "hybrid", "time_limit": null, "max_evaluations": 200, "seed": 1, "threads": null, "objective": {"makespan": 1, "tardiness": 1, "tardy_jobs": 0, "flow_time": 0, "setup_time": 0}, "parameters": {}}', 'http://127.0.0.1:41775/hook', 1, 0, NULL, 0.0007693150000704918, 1, '{"objective": 293.0, "makespan": 62, "excess_wait": 0, "lower_bound": 293.0, "gap": 0.0}', 0, NULL, '2026-12-20 05:30:26.872683+00', '2026-12-20 05:30:26.893647+00', '2026-12-20 05:30:26.928076+00', '[]');
SELECT pg_catalog.setval('public.instances_number_seq', 2, true);
SELECT pg_catalog.setval('public.solves_number_seq', 4, true);
ALTER TABLE ONLY public.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);
ALTER TABLE ONLY public.delivery_attempts
    ADD CONSTRAINT pk_delivery_attempts PRIMARY KEY (solve_id, attempt);
ALTER TABLE ONLY public.idempotency_keys
    ADD CONSTRAINT pk_idempotency_keys PRIMARY KEY (scope, key);
ALTER TABLE ONLY public.instances
    ADD CONSTRAINT pk_instances PRIMARY KEY (number);
ALTER TABLE ONLY public.outbox
    ADD CONSTRAINT pk_outbox PRIMARY KEY (solve_id);
ALTER TABLE ONLY public.schedules
    ADD CONSTRAINT pk_schedules PRIMARY KEY (solve_id, role);
ALTER TABLE ONLY public.snapshots
    ADD CONSTRAINT pk_snapshots PRIMARY KEY (solve_id, id);
ALTER TABLE ONLY public.solves
    ADD CONSTRAINT pk_solves PRIMARY KEY (number);
ALTER TABLE ONLY public.instances
    ADD CONSTRAINT uq_instances_id UNIQUE (id);
ALTER TABLE ONLY public.solves
    ADD CONSTRAINT uq_solves_id UNIQUE (id);
CREATE INDEX ix_idempotency_keys_instance_id ON public.idempotency_keys USING btree (instance_id);
CREATE INDEX ix_idempotency_keys_solve_id ON public.idempotency_keys USING btree (solve_id);
CREATE INDEX ix_instances_created_at ON public.instances USING btree (created_at);
CREATE INDEX ix_outbox_state_next_attempt_at ON public.outbox USING btree (state, next_attempt_at);
CREATE INDEX ix_solves_finished_at ON public.solves USING btree (finished_at);
CREATE INDEX ix_solves_instance_id_number ON public.solves USING btree (instance_id, number);
CREATE INDEX ix_solves_reference_number ON public.solves USING btree (reference, number);
CREATE INDEX ix_solves_status_number ON public.solves USING btree (status, number);
ALTER TABLE ONLY public.delivery_attempts
    ADD CONSTRAINT fk_delivery_attempts_solve_id FOREIGN KEY (solve_id) REFERENCES public.solves(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.idempotency_keys
    ADD CONSTRAINT fk_idempotency_keys_instance_id FOREIGN KEY (instance_id) REFERENCES public.instances(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.idempotency_keys
    ADD CONSTRAINT fk_idempotency_keys_solve_id FOREIGN KEY (solve_id) REFERENCES public.solves(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.outbox
    ADD CONSTRAINT fk_outbox_solve_id FOREIGN KEY (solve_id) REFERENCES public.solves(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.schedules
    ADD CONSTRAINT fk_schedules_solve_id FOREIGN KEY (solve_id) REFERENCES public.solves(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.snapshots
    ADD CONSTRAINT fk_snapshots_solve_id FOREIGN KEY (solve_id) REFERENCES public.solves(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.solves
    ADD CONSTRAINT fk_solves_instance_id FOREIGN KEY (instance_id) REFERENCES public.instances(id);
