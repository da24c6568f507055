-- Format 1 as H2 dumped it, after 100 instances and an API update of one cost.
CREATE MEMORY TABLE "QOSBIND_DOCUMENT"(
    "SCOPE_" CHARACTER VARYING(64) NOT NULL,
    "NAME_" CHARACTER VARYING(64) NOT NULL,
    "REV_" BIGINT NOT NULL,
    "LASTING_" BOOLEAN NOT NULL,
    "WRITTEN_" BIGINT NOT NULL,
    "BODY_" CHARACTER VARYING NOT NULL
);
ALTER TABLE "QOSBIND_DOCUMENT" ADD PRIMARY KEY("SCOPE_", "NAME_");
INSERT INTO "QOSBIND_DOCUMENT" VALUES('task-0f6b9eb0a800d8dc0f62a52e1e47e410', 'provider-7e49b2d91cde2c869ce6a14f2477e439', 2, TRUE, 1797733841370, '{"calls":50,"failures":0,"updates":{"cost":{"value":0.5,"replaces":3.0,"upToVersion":1}},"estimates":{"responseTime":{"windows":[{"weight":50.0,"sum":0.0,"squares":0.0,"levels":0.0,"levelSquares":0.0},{"weight":50.0,"sum":0.0,"squares":0.0,"levels":0.0,"levelSquares":0.0},{"weight":50.0,"sum":0.0,"squares":0.0,"levels":0.0,"levelSquares":0.0}],"at":1767225600000,"stated":50.0,"settled":0.0,"settledOn":50.0},"availability":{"windows":[{"weight":50.0,"sum":50.0,"squares":50.0,"levels":50.0,"levelSquares":50.0},{"weight":50.0,"sum":50.0,"squares":50.0,"levels":50.0,"levelSquares":50.0},{"weight":50.0,"sum":50.0,"squares":50.0,"levels":50.0,"levelSquares":50.0}],"at":1767225600000,"settled":1.0,"settledOn":50.0}},"ejection":{"ejected":false,"since":-9223372036854775808,"until":0,"trips":0}}');
INSERT INTO "QOSBIND_DOCUMENT" VALUES('task-0f6b9eb0a800d8dc0f62a52e1e47e410', 'provider-ede2292e85dcfdfa28334d51d489d4b4', 1, FALSE, 1797733841366, '{"calls":50,"failures":0,"updates":{},"estimates":{"responseTime":{"windows":[{"weight":50.0,"sum":0.0,"squares":0.0,"levels":0.0,"levelSquares":0.0},{"weight":50.0,"sum":0.0,"squares":0.0,"levels":0.0,"levelSquares":0.0},{"weight":50.0,"sum":0.0,"squares":0.0,"levels":0.0,"levelSquares":0.0}],"at":1767225600000,"stated":150.0,"settled":0.0,"settledOn":50.0},"availability":{"windows":[{"weight":50.0,"sum":50.0,"squares":50.0,"levels":50.0,"levelSquares":50.0},{"weight":50.0,"sum":50.0,"squares":50.0,"levels":50.0,"levelSquares":50.0},{"weight":50.0,"sum":50.0,"squares":50.0,"levels":50.0,"levelSquares":50.0}],"at":1767225600000,"settled":1.0,"settledOn":50.0}},"ejection":{"ejected":false,"since":-9223372036854775808,"until":0,"trips":0}}');
INSERT INTO "QOSBIND_DOCUMENT" VALUES('definition-7504f64b50cb80e1b270e19f19923b18', 'traffic', 1, TRUE, 1797733841368, '{"tallies":{},"arrivals":0.0,"seconds":0.0,"asOfMillis":1767225600000,"halfLifeMillis":600000}');
INSERT INTO "QOSBIND_DOCUMENT" VALUES('definition-7504f64b50cb80e1b270e19f19923b18', 'policy', 1, TRUE, 1797733841376, '{"situation":"728d109ca97cb814d9719da308a22a41","status":"OPTIMAL","shares":{"a":{"fast":1.0}},"utility":1.0,"expected":{"cost":0.5,"responseTime":0.0,"availability":1.0},"constraints":[{"name":"speed","text":"mean responseTime <= 100","bound":100.0,"value":0.0,"holds":true,"shadowPrice":0.0}],"warnings":[],"history":[{"version":1,"at":1767225600000,"reason":"first policy"},{"version":2,"at":1767225600000,"reason":"cost of ''fast'' in task ''a'' went from 3 to 0.5 (set through the API); responseTime of ''fast'' in task ''a'' went from 50 to 0 (measured); responseTime of ''cheap'' in task ''a'' went from 150 to 0 (measured)"}]}');
CREATE INDEX "IDX_QOSBIND_WRITTEN" ON "QOSBIND_DOCUMENT"("WRITTEN_" NULLS FIRST);
CREATE MEMORY TABLE "QOSBIND_LINK"(
    "SCOPE_" CHARACTER VARYING(64) NOT NULL,
    "DEFINITION_ID_" CHARACTER VARYING(64) NOT NULL,
    "LINKED_" BIGINT NOT NULL
);
ALTER TABLE "QOSBIND_LINK" ADD PRIMARY KEY("SCOPE_", "DEFINITION_ID_");
INSERT INTO "QOSBIND_LINK" VALUES('task-0f6b9eb0a800d8dc0f62a52e1e47e410', 'p:1:3', 1797733841359);
INSERT INTO "QOSBIND_LINK" VALUES('definition-7504f64b50cb80e1b270e19f19923b18', 'p:1:3', 1797733841359);
CREATE MEMORY TABLE "QOSBIND_SCHEMA"(
    "VERSION_" INTEGER NOT NULL
);
ALTER TABLE "QOSBIND_SCHEMA" ADD PRIMARY KEY("VERSION_");
INSERT INTO "QOSBIND_SCHEMA" VALUES(1);
