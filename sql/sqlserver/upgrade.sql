-- Brings a new catalog, or one of format 1 or 2, to format 3. All formats have the same views, so every index keeps its
-- entries. The functions of format 1 do not check the caller's permissions, so they are generated again.
if exists (select 1 from temporalsql.format where version = 1)
begin
    alter table temporalsql.indexes drop column if exists built_hash;

    declare @id int = (select min(id) from temporalsql.indexes), @name sysname;
    while @id is not null
    begin
        set @name = (select name from temporalsql.indexes where id = @id);
        if exists (select 1 from temporalsql._faults(@id) f where f.fault is not null and f.bars_refresh = 1)
            raiserror (N'Temporal index %s keeps its old functions. Call temporalsql.verify to see why.', 10, 1, @name);
        else
            exec temporalsql._build @id, 0;
        set @id = (select min(id) from temporalsql.indexes where id > @id);
    end;
end;

if not exists (select 1 from temporalsql.format where version = 3)
begin
    delete temporalsql.format;
    insert temporalsql.format (version) values (3);
end;
