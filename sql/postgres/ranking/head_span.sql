-- The ordinals between which a scan of the (type, weight) B-tree soon finds a top ten, if it does at nearly all the
-- starts of some sampled rows. Null if not, as where weights rise with time or rows are short, and for a small table,
-- which says too little of its future. It affects speed only.
create or replace function temporalsql._head_span(ix temporalsql.indexes, sample temporalsql._sample) returns int8range
language plpgsql set search_path = pg_catalog, pg_temp set jit = off as $$
declare
    usual_k constant integer := 10;
    -- Passing over this many entries takes less time than reading the slot trees.
    head_length constant integer := 4000;
    instants constant integer := 100;
    least_served constant integer := 95;
    ranking constant record := temporalsql._ranking(ix);
    span int8range;
begin
    -- Wide rows are not in that B-tree.
    if ix.slot_bits is null or ranking.wide is not null or sample.table_rows <= temporalsql._grown_rows() then
        return null;
    end if;

    -- The span is that of the heaviest rows of the commonest type, less the few that reach furthest.
    execute temporalsql._render($sql$
        with temporalsql_sampled (at, kind) as materialized (
            select {first_key}, {kind}
            from {table} tablesample system ($1) repeatable (0)
            where {narrow}
            order by random() limit $2)
        select int8range(temporalsql._ordinal(a.low), temporalsql._ordinal(b.high))
        from (select array_agg(h.s), array_agg(h.e) from (
                  select {first_key}, {last_key} from {table}
                  where {narrow} and {kind} = (select mode() within group (order by x.kind) from temporalsql_sampled x)
                  order by {rank_order} limit $3) h (s, e)) head (starts, ends),
             lateral (select s from unnest(head.starts) s order by s offset $4 limit 1) a (low),
             lateral (select e from unnest(head.ends) e order by e desc offset $4 limit 1) b (high)
        where a.low < b.high and $5 <= (
            select count(*) from temporalsql_sampled x
            where exists (select from unnest(head.starts, head.ends) h (s, e)
                          where x.at between h.s and h.e offset $4))$sql$,
        temporalsql._terms(ix) || to_jsonb(ranking) || jsonb_build_object('kind', coalesce(ranking.type_key, '0')))
    into span
    using temporalsql._sample_percent(ix.table_id), instants, head_length, usual_k, least_served;
    return span;
end
$$;
