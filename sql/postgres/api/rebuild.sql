-- Samples the table again, chooses the layout again, and builds the B-trees, side tables and functions anew.
-- An unfinished build is resumed. With online it is only planned, for build_step to carry out.
create or replace function temporalsql.rebuild(name text, layout text default 'auto', online boolean default false)
returns void
language plpgsql as $$
declare
    ix temporalsql.indexes := temporalsql._find_index(name);
begin
    perform temporalsql._require_owner(ix.table_id);
    perform temporalsql._fail('object_not_in_prerequisite_state', d.problem, d.remedy) from temporalsql._damage(ix) d;

    perform from temporalsql.indexes i where (i.schema_name, i.name) = (ix.schema_name, ix.name) for no key update;
    ix := temporalsql._find_index(name);
    if online and ix.unfilled and layout in ('auto', ix.layout) then
        return;
    end if;

    begin
        perform temporalsql._build(ix, coalesce(layout, 'NULL'), online);
    exception when deadlock_detected then
        -- The build locked out writers first and readers last, and a reader had begun to write. The rollback to this
        -- block lets it finish. The second attempt takes the strongest lock first, so it has none to upgrade.
        perform temporalsql._lock_exclusively(ix.table_id);
        perform temporalsql._build(ix, coalesce(layout, 'NULL'), online);
    end;
end
$$;
