-- One row if the caller may read every column of a table, and otherwise an error. The generated functions share the
-- table's owner, so the server itself checks none of the caller's rights on the table.
-- An inline function cannot throw, so it fails a conversion whose error quotes the message.
create or alter function temporalsql._require_select(@table nvarchar(600))
returns table
as return
select 1 as ok
where 1 = convert(int, iif(
    has_perms_by_name(@table, N'OBJECT', N'SELECT') = 1 and not exists (
        select 1 from sys.columns c
        where c.object_id = object_id(@table)
          and isnull(has_perms_by_name(@table, N'OBJECT', N'SELECT', c.name, N'COLUMN'), 0) = 0),
    N'1', concat(N'SELECT is needed on every column of ', @table, N'. Grant it, or query the table itself.')));
