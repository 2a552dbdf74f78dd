if convert(int, serverproperty('EngineEdition')) not in (5, 8)
   and convert(int, serverproperty('ProductMajorVersion')) < 15
    throw 50601, N'TemporalSql does not run on this version of SQL Server. Use 2019 or later, or Azure SQL.', 1;
if (select compatibility_level from sys.databases where name = db_name()) < 130
    throw 50601,
        N'TemporalSql needs compatibility level 130. Run: alter database current set compatibility_level = 130', 1;

if schema_id(N'temporalsql') is null
    exec (N'create schema temporalsql authorization dbo');

if object_id(N'temporalsql.format') is null
begin
    create table temporalsql.format (version int not null primary key);

    -- Holds names, never SQL text, so a row cannot smuggle code to whoever builds from it.
    create table temporalsql.indexes (
        id             int identity not null primary key,
        schema_name    sysname not null,
        name           sysname not null,
        table_name     sysname not null,
        start_column   sysname not null,
        end_column     sysname not null,
        bound_type     varchar(14) not null,
        bounds         varchar(2) not null,
        layout         varchar(6) not null,
        value_column   sysname null,
        type_column    sysname null,
        weight_column  sysname null,
        -- Set if the bounds are the period of a system-versioned table.
        history_schema sysname null,
        history_table  sysname null,
        -- Whether an entry names its row by primary key, or else by its bounds.
        keyed          bit not null,
        -- Whether top-k has slot tables, or else sorts the overlapping rows.
        slotted        bit not null,
        unique (schema_name, name));

    create table temporalsql.partition_columns (
        index_id int not null references temporalsql.indexes (id) on delete cascade,
        position int not null,
        name     sysname not null,
        primary key (index_id, position));
end;

if exists (select 1 from temporalsql.format where version > 3)
    throw 50601,
        N'This database holds a newer TemporalSql format than these scripts know. Run a newer install.sql.', 1;

-- A transaction that creates, rebuilds or drops an index locks its catalog row. Every lookup is therefore a seek, by id
-- or through one of these indexes, and every listing uses READPAST.
if not exists (select 1 from sys.indexes where object_id = object_id(N'temporalsql.indexes') and name = N'by_name')
begin
    create index by_name on temporalsql.indexes (name, schema_name) include (table_name);
    create index by_table on temporalsql.indexes (table_name, schema_name) include (name);
end;
