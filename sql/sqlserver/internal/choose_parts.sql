-- Returns whether entries identify rows by primary key (@keyed) and whether top-k has slot tables (@slotted), or fails
-- if the index cannot be built. A null @slot_tables keeps the current choice. It writes nothing.
create or alter procedure temporalsql._choose_parts
    @id int, @layout varchar(6), @slot_tables bit, @keyed bit output, @slotted bit output
as
begin
    set nocount on;
    declare @table nvarchar(600), @history sysname, @weight_column sysname, @remedy nvarchar(max);
    select @table = i.table_name, @history = i.history_table, @weight_column = i.weight_column, @slotted = i.slotted
    from temporalsql.indexes i where i.id = @id;

    -- A view's clustered key takes no float, and 900 bytes, of which 40 are kept for the layout's own columns.
    declare @max_key_bytes int = 860;
    declare @key_bytes int = (
        select sum(iif(c.type in (N'float', N'real', N'clr', N'sql_variant'), @max_key_bytes + 1, c.bytes))
        from temporalsql._index_columns(@id) c where c.key_ordinal is not null);
    set @keyed = iif(@history is null and @key_bytes <= @max_key_bytes, 1, 0);
    set @slotted = iif(isnull(@slot_tables, @slotted) = 1 and @keyed = 1 and exists (
        select 1 from temporalsql._index_columns(@id) c
        where c.name = @weight_column and c.type not in (N'float', N'real')), 1, 0);

    if @weight_column is not null and @key_bytes is null
        exec temporalsql._fail 50601, N'Table', @table,
            N'has no primary key to break ties in weight. Add one, or index it without @weight_column.';

    set @remedy = N'cannot have slot tables. They need a @weight_column that is no float or real, and a primary key '
                + N'that a view can index, which a history has not. Leave out @slot_tables.';
    if @slot_tables = 1 and @slotted = 0
        exec temporalsql._fail 50600, N'Table', @table, @remedy;

    set @remedy = null;
    select @table = o.table_name, @remedy = o.remedy from temporalsql._lookup_obstacle(@id, @keyed) o;
    if @remedy is not null
        exec temporalsql._fail 50601, N'Table', @table, @remedy;

    exec temporalsql._check_column_names @id, @layout, @keyed, @slotted;
    exec temporalsql._check_masking @id;
end;
