-- The id of an index, by its exact name or else as "schema.name" in SQL's quoting.
create or alter procedure temporalsql._find_index @name nvarchar(600), @to_change bit, @id int output
as
begin
    set nocount on;
    set @id = null;
    declare @parsed_name sysname = parsename(@name, 1), @parsed_schema sysname = parsename(@name, 2);
    declare @matches table (id int, schema_name sysname, table_name sysname, priority int);

    -- Other schemas are searched last, so that an uncommitted index of the same name there does not block the lookup.
    insert @matches (id, schema_name, table_name, priority)
    select i.id, i.schema_name, i.table_name, k.priority
    from (values (schema_name(), @name, 0), (isnull(@parsed_schema, schema_name()), @parsed_name, 1))
        k (schema_name, name, priority)
    join temporalsql.indexes i with (forceseek (by_name (name, schema_name)))
        on i.name = k.name and i.schema_name = k.schema_name;
    if not exists (select 1 from @matches)
        insert @matches (id, schema_name, table_name, priority)
        select i.id, i.schema_name, i.table_name, k.priority
        from (values (@name, 0), (iif(@parsed_schema is null, @parsed_name, null), 1)) k (name, priority)
        join temporalsql.indexes i with (forceseek (by_name (name))) on i.name = k.name;

    declare @table nvarchar(600), @schema sysname, @priority int;
    select top (1) @id = m.id, @schema = m.schema_name, @priority = m.priority,
                   @table = concat(quotename(m.schema_name), N'.', quotename(m.table_name))
    from @matches m order by m.priority;

    if @id is null
        exec temporalsql._fail 50602, N'Temporal index', @name,
            N'does not exist. List the indexes with temporalsql.status.';
    if exists (select 1 from @matches m where m.schema_name <> @schema and m.priority = @priority)
        exec temporalsql._fail 50600, N'Temporal index', @name, N'exists in several schemas. Name it as schema.name.';
    if @to_change = 1 and isnull(has_perms_by_name(@table, N'OBJECT', N'ALTER'), 0) = 0
       and isnull(is_member(N'db_owner'), 0) = 0
        exec temporalsql._fail 50601, N'Table', @table, N'is not yours to alter. Connect as its owner.';
end;
