-- Fails, with the GRANT statements, if the caller lacks a database or table permission that the build requires.
create or alter procedure temporalsql._check_permissions @id int, @slotted bit
as
begin
    set nocount on;
    declare @user sysname = user_name(), @remedy nvarchar(max) = (
        select N'lacks permissions to build the index. Run: ' + string_agg(convert(nvarchar(max), concat(
            N'grant ', p.permission, iif(p.class = N'database', N'', concat(N' on ', p.class, N'::', p.securable)),
            N' to ', quotename(user_name()), N';')), N' ')
        from temporalsql.indexes i
        cross apply (values
            (N'create view', N'database', quotename(db_name()), 1),
            (N'create function', N'database', quotename(db_name()), 1),
            -- WITH SCHEMABINDING requires REFERENCES on every table that the view reads.
            (N'references', N'object', concat(quotename(isnull(i.history_schema, i.schema_name)), N'.',
                                              quotename(isnull(i.history_table, i.table_name))), 1),
            (N'create table', N'database', quotename(db_name()), @slotted))
            p (permission, class, securable, is_required)
        where i.id = @id and p.is_required = 1
          and isnull(has_perms_by_name(p.securable, p.class, p.permission), 0) = 0);
    if @remedy is not null
        exec temporalsql._fail 50601, N'User', @user, @remedy;
end;
