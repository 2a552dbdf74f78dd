-- Fails on modules whose writes an indexed view would break, and warns of the writers that cannot be checked.
create or alter procedure temporalsql._check_writers @object int, @force bit
as
begin
    set nocount on;

    -- A write to a parent reaches the table through any chain of foreign keys that cascade, or set null or a default.
    declare @tables table (id int primary key);
    insert @tables (id) values (@object);
    while @@rowcount > 0
        insert @tables (id)
        select distinct p.object_id
        from @tables t
        join sys.foreign_keys k with (nolock) on k.parent_object_id = t.id
        join sys.tables p with (nolock) on p.object_id = k.referenced_object_id
        where k.is_disabled = 0 and (k.delete_referential_action <> 0 or k.update_referential_action <> 0)
          and p.object_id not in (select known.id from @tables known);

    declare @found nvarchar(max) = (
        select string_agg(convert(nvarchar(max), object_name(m.object_id)), N', ')
        from sys.sql_modules m with (nolock)
        cross apply (select m.definition collate Latin1_General_CI_AS) d (body)
        where (m.uses_ansi_nulls = 0 or m.uses_quoted_identifier = 0) and exists (
            select 1 from @tables t
            cross apply sys.dm_sql_referencing_entities(
                concat(quotename(object_schema_name(t.id)), N'.', quotename(object_name(t.id))), N'OBJECT') r
            where r.referencing_id = m.object_id
              and (t.id = @object or d.body like N'%delete%' or d.body like N'%update%')));
    declare @message nvarchar(2000) = N'name the table, or a parent that cascades to it, and were created with '
        + N'ANSI_NULLS or QUOTED_IDENTIFIER off, so their writes would fail. Create them again with both on, or pass '
        + N'@force = 1 if they only read.';
    if @found is not null and isnull(@force, 0) = 0
        exec temporalsql._fail 50601, N'Modules', @found, @message;

    declare @table sysname = object_name(@object);
    set @message = N'TemporalSql adds an indexed view to %s, and no column or trigger. Readers and writers wait until '
        + N'it is built. From then on every writer needs ANSI_NULLS, ANSI_PADDING, ANSI_WARNINGS, ARITHABORT, '
        + N'CONCAT_NULL_YIELDS_NULL and QUOTED_IDENTIFIER on and NUMERIC_ROUNDABORT off, as SqlClient has them. '
        + N'Check the writers that cannot be seen from here: sqlcmd needs -I, bcp needs -q, a SQL Server Agent step '
        + N'needs SET QUOTED_IDENTIFIER ON, and so does whatever writes through a view, from another database, or to '
        + N'a parent table that cascades. TRUNCATE TABLE, partition switching, row-level security, and renaming or '
        + N'altering an indexed column or a column of the primary key need drop_index first.';
    raiserror (@message, 10, 1, @table) with nowait;

    -- A job's text can only be searched for the names, so a find is no proof. Azure SQL Database has no msdb to bind.
    if convert(int, serverproperty('EngineEdition')) = 5
        return;
    if isnull(has_perms_by_name(N'msdb.dbo.sysjobs', N'OBJECT', N'SELECT'), 0) = 0
       or isnull(has_perms_by_name(N'msdb.dbo.sysjobsteps', N'OBJECT', N'SELECT'), 0) = 0
        return;

    declare @ids varchar(max) = (select string_agg(convert(varchar(max), t.id), ',') from @tables t);
    exec sys.sp_executesql N'
        select @found = left(string_agg(convert(nvarchar(max), j.name), N'', ''), 1000)
        from msdb.dbo.sysjobs j
        where exists (
            select 1 from msdb.dbo.sysjobsteps s
            cross join string_split(@ids, '','') t
            cross apply (select s.command collate Latin1_General_CI_AS) d (body)
            where s.job_id = j.job_id and s.subsystem = N''TSQL'' and db_id(s.database_name) = db_id()
              and charindex(object_name(convert(int, t.value)) collate Latin1_General_CI_AS, d.body) > 0
              and d.body not like N''%quoted[_]identifier%'')',
        N'@ids varchar(max), @found nvarchar(max) output', @ids, @found output;
    set @message = N'These SQL Server Agent jobs name %s, or a parent that cascades to it: %s. '
        + N'Begin each step that writes with SET QUOTED_IDENTIFIER ON, or it will fail.';
    if @found is not null
        raiserror (@message, 10, 1, @table, @found) with nowait;
end;
