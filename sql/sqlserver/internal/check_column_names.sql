-- Fails if a column of the table has the name of a column that the index's views or functions add beside it.
create or alter procedure temporalsql._check_column_names @id int, @layout varchar(6), @keyed bit, @slotted bit
as
begin
    set nocount on;
    declare @column sysname = (
        select min(c.name)
        from temporalsql.indexes i cross join temporalsql._index_columns(@id) c
        where i.id = @id and (
            @keyed = 1 and (c.key_ordinal is not null or c.partition_ordinal is not null or c.name = i.value_column)
                and (c.name in (N'_node', N'_place', N'_s', N'_e') or @layout = 'ritree' and c.name = N'_first')
            or @slotted = 1 and c.key_ordinal is not null
                and c.name in (N'_width', N'_slot', N'_n', N'_type', N'_weight')
            or i.weight_column is not null and c.name = N'temporalsql_rank'));
    if @column is not null
        exec temporalsql._fail 50600, N'Column', @column,
            N'has a name that the index reserves for a column of its own. Rename it with sp_rename.';
end;
