-- Format 1 as H2 dumped it, after 100 instances of a process with rules, and a drain.
;
CREATE MEMORY TABLE "QOSBIND_DOCUMENT"(
    "SCOPE_" CHARACTER VARYING(64) NOT NULL,
    "NAME_" CHARACTER VARYING(64) NOT NULL,
    "REV_" BIGINT NOT NULL,
    "LASTING_" BOOLEAN NOT NULL,
    "WRITTEN_" BIGINT NOT NULL,
    "BODY_" CHARACTER VARYING NOT NULL
);
ALTER TABLE "QOSBIND_DOCUMENT" ADD PRIMARY KEY("SCOPE_", "NAME_");
INSERT INTO "QOSBIND_DOCUMENT" VALUES('budget-84f6eb79448db38274379137afab004a', 'spending-42ea9505ae68e707d722e0910e0669df', 3, TRUE, 1797739550094, '{"amounts":{"2026-01-01":100.0},"forecast":{"since":1767225600000,"slots":{"490896":100.0}},"paid":94.68492222794882,"planned":94.68492222794882}');
INSERT INTO "QOSBIND_DOCUMENT" VALUES('task-bc54ec9dd8637101f693399e8c79e320', 'provider-587c338f920713425d5c3a4458acafac', 3, FALSE, 1797739550099, '{"calls":100,"failures":0,"updates":{},"estimates":{"responseTime":{"windows":[{"weight":46.0,"sum":0.0,"squares":0.0,"levels":0.0,"levelSquares":0.0,"histogram":""},{"weight":100.0,"sum":0.0,"squares":0.0,"levels":0.0,"levelSquares":0.0,"histogram":""},{"weight":100.0,"sum":0.0,"squares":0.0,"levels":0.0,"levelSquares":0.0,"histogram":""},{"weight":100.0,"sum":0.0,"squares":0.0,"levels":0.0,"levelSquares":0.0,"histogram":"AEBZAAAAAAAAAAAAAAAAAAA="}],"since":1767225600000,"at":1767225600000,"settled":0.0,"settledOn":54.0,"spread":"AEBLAAAAAAAAAAAAAAAAAAA="},"availability":{"windows":[{"weight":46.0,"sum":46.0,"squares":46.0,"levels":46.0,"levelSquares":46.0,"histogram":""},{"weight":100.0,"sum":100.0,"squares":100.0,"levels":100.0,"levelSquares":100.0,"histogram":""},{"weight":100.0,"sum":100.0,"squares":100.0,"levels":100.0,"levelSquares":100.0,"histogram":""},{"weight":100.0,"sum":100.0,"squares":100.0,"levels":100.0,"levelSquares":100.0,"histogram":""}],"since":1767225600000,"at":1767225600000,"settled":1.0,"settledOn":54.0}},"ejection":{"ejected":false,"since":-9223372036854775808,"until":0,"trips":0},"drained":false,"notes":[]}');
INSERT INTO "QOSBIND_DOCUMENT" VALUES('task-bc54ec9dd8637101f693399e8c79e320', 'demand', 3, FALSE, 1797739550100, '{"pace":{"perSecond":0.0,"basis":0,"calls":83,"since":1767225600000},"nodes":{"e0207da9-3158-475d-b083-de10be987f7e":{"recent":100.0,"asOf":1767225600000,"used":{"provider-587c338f920713425d5c3a4458acafac":{"1767229200000":100}}}},"excess":{}}');
INSERT INTO "QOSBIND_DOCUMENT" VALUES('definition-adc8384962682a1f6ef5a57057d29444', 'recent', 1, TRUE, 1797739548827, '{"at":1767225600000,"byTask":{"a":{"main":18.0}}}');
INSERT INTO "QOSBIND_DOCUMENT" VALUES('definition-adc8384962682a1f6ef5a57057d29444', 'cases', 3, TRUE, 1797739550108, '{"tasks":{"a":{"counted":[{"eligible":["spare"],"weight":100.0}],"at":1767225600000,"settled":[{"eligible":["spare"],"weight":55.0}]}}}');
INSERT INTO "QOSBIND_DOCUMENT" VALUES('definition-adc8384962682a1f6ef5a57057d29444', 'traffic', 3, TRUE, 1797739550108, '{"tallies":{},"arrivals":75.57948059661054,"seconds":0.0,"asOfMillis":1767225600000,"halfLifeMillis":600000}');
INSERT INTO "QOSBIND_DOCUMENT" VALUES('definition-adc8384962682a1f6ef5a57057d29444', 'paces', 2, TRUE, 1797739549748, '{"byName":{"budget":{"period":"2026-01-01","at":1767225600000,"spent":56.0,"instances":80640.0,"allowance":0.010318199452183152}}}');
INSERT INTO "QOSBIND_DOCUMENT" VALUES('definition-adc8384962682a1f6ef5a57057d29444', 'policy', 3, TRUE, 1797739550146, '{"situation":"09790c4271cdb257613579a3f9505938","status":"LEAST_BREACH","shares":{"a":{"main":1.0}},"bindings":[{"share":1.0,"choice":{"a":"main"}}],"utility":1.0,"gap":0.0,"expected":{"cost":1.0},"constraints":[{"name":"each","text":"always cost <= 5","bound":5.0,"value":1.0,"holds":true,"shadowPrice":0.0},{"name":"budget","text":"total cost <= 900 per day","bound":900.0,"value":80696.0,"holds":false,"shadowPrice":0.0}],"warnings":["qos.constraint.budget (total cost <= 900 per day) will be overspent even at the least cost: 80696 is projected."],"history":[{"version":1,"at":1767225600000,"reason":"first policy"},{"version":2,"at":1767225600000,"reason":"a budget was paced by what is left of it"}]}');
INSERT INTO "QOSBIND_DOCUMENT" VALUES('task-bc54ec9dd8637101f693399e8c79e320', 'provider-519f390dbdd81e13473c89cc8f52dc05', 1, TRUE, 1797739550109, '{"calls":0,"failures":0,"updates":{},"estimates":{},"ejection":{"ejected":false,"since":-9223372036854775808,"until":0,"trips":0},"drained":true,"notes":[{"at":1767225600000,"user":"operator","text":"drained"}]}');
CREATE INDEX "IDX_QOSBIND_WRITTEN" ON "QOSBIND_DOCUMENT"("WRITTEN_" NULLS FIRST);
CREATE MEMORY TABLE "QOSBIND_LINK"(
    "SCOPE_" CHARACTER VARYING(64) NOT NULL,
    "DEFINITION_ID_" CHARACTER VARYING(64) NOT NULL,
    "LINKED_" BIGINT NOT NULL
);
ALTER TABLE "QOSBIND_LINK" ADD PRIMARY KEY("SCOPE_", "DEFINITION_ID_");
INSERT INTO "QOSBIND_LINK" VALUES('budget-84f6eb79448db38274379137afab004a', 'rules:1:3', 1797739548541);
INSERT INTO "QOSBIND_LINK" VALUES('task-bc54ec9dd8637101f693399e8c79e320', 'rules:1:3', 1797739548541);
INSERT INTO "QOSBIND_LINK" VALUES('definition-adc8384962682a1f6ef5a57057d29444', 'rules:1:3', 1797739548541);
CREATE MEMORY TABLE "QOSBIND_SCHEMA"(
    "VERSION_" INTEGER NOT NULL
);
ALTER TABLE "QOSBIND_SCHEMA" ADD PRIMARY KEY("VERSION_");
INSERT INTO "QOSBIND_SCHEMA" VALUES(1);
