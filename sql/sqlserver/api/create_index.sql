-- Indexes a table's start and end columns, and returns the index's name. See docs/sql-server.md.
create or alter procedure temporalsql.create_index
    @table nvarchar(600),
    @start_column nvarchar(4000),
    @end_column nvarchar(4000),
    @name nvarchar(4000) = null,
    @layout nvarchar(100) = N'auto',
    @bounds nvarchar(100) = N'[)',
    @partition_by nvarchar(max) = null,
    @value_column nvarchar(4000) = null,
    @type_column nvarchar(4000) = null,
    @weight_column nvarchar(4000) = null,
    @dry_run bit = 0,
    @force bit = 0,
    @slot_tables bit = 0
as
begin try
    set nocount on;
    set @table = iif(object_id(quotename(@table), N'U') is null, @table, quotename(@table));
    declare @object int = object_id(@table, N'U'), @schema sysname, @table_name sysname, @history int;
    select @schema = schema_name(t.schema_id), @table_name = t.name, @history = t.history_table_id
    from sys.tables t with (nolock)
    where t.object_id = @object and parsename(@table, 3) is null
      and t.is_memory_optimized = 0 and t.is_external = 0 and t.uses_ansi_nulls = 1;

    if @schema is null
        exec temporalsql._fail 50600, N'Table', @table,
            N'cannot be indexed. Name a disk-based table of this database that was created with ANSI_NULLS on.';
    if isnull(has_perms_by_name(@table, N'OBJECT', N'ALTER'), 0) = 0
        exec temporalsql._fail 50601, N'Table', @table, N'is not yours to alter. Connect as its owner.';
    if @layout is null or @layout not in (N'auto', N'tide', N'ritree')
        exec temporalsql._fail 50600, N'Layout', @layout, N'is unknown. Use auto, tide or ritree.';
    if @bounds is null or @bounds not in (N'[)', N'[]')
        exec temporalsql._fail 50600, N'Bounds', @bounds,
            N'are unknown. Use [) if a row stops before its end, or [] if it includes its end.';

    declare @times nvarchar(400) = N'datetime2, datetime, datetimeoffset, date, int, bigint', @type sysname,
            @numbers nvarchar(400) =
                N'tinyint, smallint, int, bigint, decimal, numeric, money, smallmoney, real, float',
            @labels nvarchar(400) = N'tinyint, smallint, int, bigint, char, varchar, nchar, nvarchar';
    if @start_column is null or @end_column is null or @start_column = @end_column
        exec temporalsql._fail 50600, N'Column', @start_column, N'needs another as its end. Name two columns.';
    exec temporalsql._check_column @object, @start_column output, @times, @type output;
    exec temporalsql._check_column @object, @end_column output, @type;
    exec temporalsql._check_column @object, @value_column output, @numbers;
    exec temporalsql._check_column @object, @weight_column output, @numbers;
    exec temporalsql._check_column @object, @type_column output, @labels;

    declare @partition table (position int primary key, name nvarchar(4000));
    insert @partition (position, name)
    select convert(int, j.[key]), j.value
    from openjson(iif(left(ltrim(@partition_by), 1) = N'[' and isjson(@partition_by) = 1, @partition_by, null)) j
    union all select 0, @partition_by where left(ltrim(@partition_by), 1) <> N'[' or isjson(@partition_by) = 0;

    declare @position int = 0, @column nvarchar(4000);
    set @labels += N', bit, decimal, numeric, uniqueidentifier, date, datetime, datetime2, datetimeoffset';
    while exists (select 1 from @partition where position = @position)
    begin
        set @column = (select name from @partition where position = @position);
        if @column is null or @column in (@start_column, @end_column)
           or exists (select 1 from @partition where name = @column and position < @position)
            exec temporalsql._fail 50600, N'Column', @column,
                N'cannot be in @partition_by. List each column once, and leave out the start and the end.';
        exec temporalsql._check_column @object, @column output, @labels;
        update @partition set name = @column where position = @position;
        set @position += 1;
    end;

    -- Far enough below the 1,700 bytes of an index key to leave room for the layout's columns and the primary key.
    declare @widest_partition int = 800;
    if (select sum(c.bytes) from temporalsql._columns c join @partition p on p.name = c.name
        where c.table_id = @object) > @widest_partition
        exec temporalsql._fail 50600, N'Partition', @partition_by,
            N'is too wide for an index key. Use columns of at most 800 bytes together.';

    set @name = isnull(@name, left(@table_name, 111) + N'_time');
    if datalength(@name) not between 2 and 232
        exec temporalsql._fail 50600, N'Index name', @name,
            N'does not fit. Use 1 to 116 characters, so that the names of the functions fit in 128.';
    if exists (select 1 from temporalsql.indexes with (forceseek) where schema_name = @schema and name = @name)
        exec temporalsql._fail 50600, N'Temporal index', @name,
            N'already exists. Pass another @name, or remove it with temporalsql.drop_index.';

    -- The history takes part only when the bounds are the period.
    if not exists (select 1 from sys.periods p with (nolock) where p.object_id = @object
                   and p.start_column_id = columnproperty(@object, @start_column, 'ColumnId')
                   and p.end_column_id = columnproperty(@object, @end_column, 'ColumnId'))
        set @history = null;
    if @history is not null and @bounds <> N'[)'
        exec temporalsql._fail 50600, N'Bounds', @bounds,
            N'do not fit a system-time period, which stops before its end. Use [).';
    if @history is not null
       and (select t.history_retention_period from sys.tables t with (nolock) where t.object_id = @object) > 0
        exec temporalsql._fail 50601, N'Table', @table,
            N'has a finite history retention, which the index would ignore. Set HISTORY_RETENTION_PERIOD = INFINITE.';

    -- The remaining checks read the catalog row. In the caller's transaction, the CATCH block deletes it if one fails.
    if @@trancount = 0
        set xact_abort on;
    declare @id int, @keyed bit, @slotted bit, @collision nvarchar(600);
    set @layout = iif(@layout = N'ritree', 'ritree', 'tide');
    begin transaction;
    begin try
        insert temporalsql.indexes (
            schema_name, name, table_name, start_column, end_column, bound_type, bounds, layout,
            value_column, type_column, weight_column, history_schema, history_table, keyed, slotted)
        values (@schema, @name, @table_name, @start_column, @end_column, @type, @bounds, @layout, @value_column,
                @type_column, @weight_column, object_schema_name(@history), object_name(@history), 0, 0);
        set @id = scope_identity();
        insert temporalsql.partition_columns (index_id, position, name) select @id, position, name from @partition;
        exec temporalsql._choose_parts @id, @layout, @slot_tables, @keyed output, @slotted output;
        update temporalsql.indexes set keyed = @keyed, slotted = @slotted where id = @id;

        set @collision = (
            select min(p.quoted) from temporalsql._parts(@id) p
            where p.step is not null and object_id(p.quoted) is not null);
        if @collision is not null
            exec temporalsql._fail 50600, N'Object', @collision, N'already exists. Pass another @name.';
        if isnull(@dry_run, 0) = 0
            exec temporalsql._check_permissions @id, @slotted;
        exec temporalsql._check_writers @object, @force;
    end try
    begin catch
        if xact_state() = 1
        begin
            delete temporalsql.indexes where id = @id;
            commit;
        end;
        throw;
    end catch;

    set xact_abort on;
    if @dry_run = 1
    begin
        select s.step, s.name, s.sql from temporalsql._script(@id) s where s.kind <> 'check' order by s.step;
        delete temporalsql.indexes where id = @id;
    end
    else
    begin
        exec temporalsql._build @id, 1;
        select @name as name, @schema as schema_name;
    end;

    commit;
end try
begin catch
    throw;
end catch;
