-- qosbind's tables for MariaDB and MySQL, format 1.
-- With a databaseTablePrefix, put it before each table's name.

create table if not exists QOSBIND_DOCUMENT (
  SCOPE_ varbinary(64) not null,
  NAME_ varbinary(64) not null,
  REV_ bigint not null,
  LASTING_ boolean not null,
  WRITTEN_ bigint not null,
  BODY_ longtext character set utf8mb4 not null,
  primary key (SCOPE_, NAME_),
  index IDX_QOSBIND_WRITTEN (WRITTEN_)
) engine=InnoDB;

create table if not exists QOSBIND_LINK (
  SCOPE_ varbinary(64) not null,
  DEFINITION_ID_ varchar(64) character set utf8 collate utf8_bin not null,
  LINKED_ bigint not null,
  primary key (SCOPE_, DEFINITION_ID_)
) engine=InnoDB;

create table if not exists QOSBIND_SCHEMA (
  VERSION_ integer not null primary key
) engine=InnoDB;

insert into QOSBIND_SCHEMA (VERSION_) values (1);
