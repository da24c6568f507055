-- Removes qosbind's tables, on any database.

drop table if exists QOSBIND_SCHEMA;
drop table if exists QOSBIND_LINK;
drop table if exists QOSBIND_DOCUMENT;
