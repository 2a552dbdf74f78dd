-- The statements with which the trigger function <index><handler> sets its variable "able" to what _may_write would
-- say. They too may raise an error, which means no. They use its variable "nothing".
--
-- _may_write costs more than a one-row write, so as a rule the answer comes from the plan. Only the rights to the
-- schema and the routines, which can change unknown to that, are looked at each time. The server prepares each
-- expression anew in each transaction, so the usual way through a trigger's function has as few as it can.
create or replace function temporalsql._able_sql(ix temporalsql.indexes, handler text, tables text[], routines text[])
returns text
language sql stable
return (
    select temporalsql._render($sql$-- Opening a table makes the session take in what was altered meanwhile.
        nothing := pg_relation_is_updatable('pg_trigger', false);
        able := {rights}
            and tg_relid = {vouched};
        if able is not true then
            able := {rights}
                and pg_partition_root(tg_relid) = {vouched};
            if able is not true then
                able := temporalsql_writes._may_write(tg_relid, tg_name, {tables}, {routines});
            end if;
        end if;$sql$,
        jsonb_build_object(
            'rights', format('has_schema_privilege(%L::regnamespace, ''usage'')', quote_ident(ix.schema_name))
                || array_to_string(array(
                    select format(' and has_function_privilege(to_regproc(%L), ''execute'')', r)
                    from unnest(routines) r), ''),
            'vouched', format('temporalsql_writes._vouched_when_planned(%L, array[%s]::regclass[])',
                temporalsql._object(ix, handler), string_agg(quote_literal(t), ', ')),
            'tables', quote_literal(tables),
            'routines', quote_literal(routines)))
    from unnest(tables) t);
