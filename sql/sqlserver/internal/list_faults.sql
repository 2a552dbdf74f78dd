-- The rows of _faults, independent of the caller's metadata visibility. An index's views are denied to public, so
-- object_id returns NULL for them even to a member of db_datareader.
create or alter function temporalsql._list_faults(@id int)
returns @faults table (step int, part nvarchar(600), bars_refresh int, fault nvarchar(max))
with execute as 'temporalsql_metadata'
as
begin
    insert @faults (step, part, bars_refresh, fault)
    select f.step, f.part, f.bars_refresh, f.fault from temporalsql._faults(@id) f;
    return;
end;
