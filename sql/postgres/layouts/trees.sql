-- The layout's B-trees and probe list. Rows with very wide partition values get a tree of their own.
create or replace function temporalsql._trees(
    ix temporalsql.indexes, w temporalsql._window,
    out probes text, out trees temporalsql._tree[], out wide temporalsql._tree)
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    present constant text := nullif((temporalsql._bounds_of(ix)).present, 'true');
    -- From format 3 on, the B-trees hold empty ranges too.
    tree_present constant text := case when temporalsql._has_format_2_trees(ix) then present end;
    width constant text := temporalsql._width(ix.table_id, ix.partition_by);
    by_end constant text := '(coalesce({end_key}, {highest}))';
    wide_probe constant text := by_end || $sql$ between coalesce({from_key}, {lowest}) and {highest}
          and {overlap}$sql$;
    terms constant jsonb := temporalsql._terms(ix, w);
    pruning text := '';
begin
    if ix.sharded then
        select * into probes, trees from temporalsql._shard_trees(ix, w);
    elsif ix.layout = 'ritree' then
        select * into probes, trees from temporalsql._ritree_trees(ix, w);
    elsif temporalsql._has_format_2_trees(ix) then
        select * into probes, trees from temporalsql._format_2_tide_trees(ix, w);
    else
        select * into probes, trees from temporalsql._tide_trees(ix, w);
    end if;

    -- The plain predicate once more, in the form from which PostgreSQL prunes partitions.
    if not ix.sharded and temporalsql._is_partition_key(ix, ix.start_column) then
        pruning := temporalsql._render($sql$
          and ({start} <= coalesce({to}, {highest}) or {start} is null)$sql$, terms);
    end if;
    if not ix.sharded and temporalsql._is_partition_key(ix, ix.end_column) then
        pruning := pruning || temporalsql._render($sql$
          and ({end} >= coalesce({from}, {lowest}) or {end} is null)$sql$, terms);
    end if;

    trees := array(
        select row(t.suffix, t.keys, concat_ws(' and ', t.holds, case ix.layout when 'tide' then tree_present end,
                       temporalsql._is_narrow(width)),
                   t.probe || pruning)::temporalsql._tree
        from unnest(trees) t);
    if width is not null then
        wide := row('_wide', temporalsql._render(by_end, terms),
            concat_ws(' and ', temporalsql._is_wide(width), tree_present),
            concat_ws(' and ', present, temporalsql._render(wide_probe, terms)));
    end if;
end
$$;
