-- qosbind's tables for PostgreSQL, format 1.
-- With a databaseTablePrefix, put it before each table's name.

create table if not exists QOSBIND_DOCUMENT (
  SCOPE_ varchar(64) not null,
  NAME_ varchar(64) not null,
  REV_ bigint not null,
  LASTING_ boolean not null,
  WRITTEN_ bigint not null,
  BODY_ text not null,
  primary key (SCOPE_, NAME_)
);

create index if not exists IDX_QOSBIND_WRITTEN on QOSBIND_DOCUMENT (WRITTEN_);

create table if not exists QOSBIND_LINK (
  SCOPE_ varchar(64) not null,
  DEFINITION_ID_ varchar(64) not null,
  LINKED_ bigint not null,
  primary key (SCOPE_, DEFINITION_ID_)
);

create table if not exists QOSBIND_SCHEMA (
  VERSION_ integer not null primary key
);

insert into QOSBIND_SCHEMA (VERSION_) values (1);
