-- An index's statements, with every {placeholder} filled. It reads nothing but TemporalSql's own tables and views.
create or alter function temporalsql._script(@id int)
returns @script table (step int, kind varchar(10), name nvarchar(600), sql nvarchar(max))
as
begin
    declare @type varchar(14) = (select i.bound_type from temporalsql.indexes i where i.id = @id);
    declare @parts table (
        step int, kind varchar(10), name varchar(20), quoted nvarchar(600), body nvarchar(max), is_name bit);
    insert @parts (step, kind, name, quoted, body, is_name)
    select p.step, p.kind, p.name, p.quoted, p.body, 0 from temporalsql._parts(@id) p;

    -- All lists are joined by this one STRING_AGG, since the server refuses several with different orders in one scope.
    declare @items table (name varchar(20), position int, separator nvarchar(5), body nvarchar(max), is_name bit);
    insert @items (name, position, separator, body, is_name)
    select n.name, n.position, n.separator, n.body, 0 from temporalsql._numbers(@type) n
    union all select n.name, n.position, n.separator, n.body, 0 from temporalsql._relation_lists n
    union all select n.name, n.position, n.separator, n.body, 1 from temporalsql._names(@id) n;
    insert @parts (name, is_name, body)
    select i.name, i.is_name, substring(
        string_agg(i.separator + i.body, N'') within group (order by i.position), len(i.separator + N'.'), 1000000)
    from @items i group by i.name, i.is_name, i.separator;

    declare @step int = (select min(p.step) from @parts p);
    declare @done nvarchar(max), @rest nvarchar(max), @body nvarchar(max), @is_name bit, @open int, @close int;
    while @step is not null
    begin
        select @done = N'', @rest = p.body from @parts p where p.step = @step;
        while charindex(N'{', @rest) > 0
        begin
            set @open = charindex(N'{', @rest);
            set @close = charindex(N'}', @rest);
            set @body = null;
            select @body = p.body, @is_name = p.is_name from @parts p
            where p.step is null and p.name = substring(@rest, @open + 1, @close - @open - 1);

            -- A name goes straight to the output, whatever braces it holds; a template is read again.
            set @done = @done + left(@rest, @open - 1) + iif(@is_name = 1, @body, N'');
            set @rest = iif(@is_name = 1, N'', @body) + substring(@rest, @close + 1, 1000000);
        end;

        insert @script (step, kind, name, sql)
        select p.step, p.kind, p.quoted, @done + @rest from @parts p where p.step = @step;
        set @step = (select min(p.step) from @parts p where p.step > @step);
    end;

    return;
end;
