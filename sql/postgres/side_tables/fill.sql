-- Fills the count summary while writers carry on. One statement reads the table and discards what the triggers have
-- recorded so far; both see one snapshot, so every write is counted exactly once.
create or replace function temporalsql._fill(ix temporalsql.indexes) returns void
language plpgsql set search_path = pg_catalog, pg_temp set row_security = off set jit = off set work_mem = '64MB' as $$
declare
    isolation constant text := current_setting('transaction_isolation');
begin
    if isolation <> 'read committed' then
        perform temporalsql._fail('invalid_transaction_state',
            format('side tables cannot be filled under %s isolation, whose snapshot may be too old', isolation),
            'Build the index in a READ COMMITTED transaction.');
    end if;

    perform set_config('temporalsql.upkeep', 'on', true);
    execute temporalsql._render($sql$
        with images as materialized ({images}),
        believed as (delete from {pending}),
        uncounted as (delete from {counts})
        insert into {counts} {buckets}$sql$,
        temporalsql._terms(ix) || jsonb_build_object(
            'images', temporalsql._images_sql(ix),
            'buckets', temporalsql._buckets_sql('table images')));
    perform set_config('temporalsql.upkeep', '', true);
end
$$;
