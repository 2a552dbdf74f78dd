-- Drops what was built for an index. Functions may be spared, so that altering them keeps their grants.
create or alter procedure temporalsql._drop_parts @id int, @functions bit
as
begin
    declare @sql nvarchar(max) = (
        select string_agg(convert(nvarchar(max), concat(N'drop ', p.kind, N' if exists ', p.quoted, N';')), N' ')
               within group (order by p.step desc)
        from temporalsql._parts(@id) p
        where p.kind in ('view', 'table') or (p.kind = 'function' and @functions = 1));
    exec (@sql);
end;
