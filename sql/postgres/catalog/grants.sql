-- Routines run with their caller's rights, so executing one grants nothing. The one that does not is a trigger's.
grant execute on all routines in schema temporalsql, temporalsql_writes to public;

do $$
begin
    perform temporalsql._withhold_function('temporalsql._survive_emptying()');

    -- Default privileges may have given more. Row security decides who writes a row of the catalog.
    perform temporalsql._withhold('temporalsql.indexes', 'truncate, references, trigger');
    perform temporalsql._withhold('temporalsql.format', 'insert, update, delete, truncate, references, trigger');
end
$$;
