-- The _typed B-tree, which short rows have in place of the slot trees: its keys, the rows that it holds, and a query
-- for those of type $2 that hold at $1. All null if the index has none.
--
-- It is (type, class of length, start), so an instant reads one short range of each class, and no row of another type.
-- Lengths are in fours of ordinals, so that no difference overflows. The last class has no limit.
create or replace function temporalsql._typed_tree(
    ix temporalsql.indexes, out keys text, out holds text, out probe text)
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    no_limit constant bigint := 1::bigint << 62;
    terms jsonb;
begin
    if ix.typed_limits is null then
        return;
    end if;

    terms := temporalsql._terms(ix, temporalsql._overlap(ix, '$1', '$1', at_instant => true))
        || to_jsonb(temporalsql._ranking(ix))
        || jsonb_build_object(
            'weight', quote_ident(ix.weight_column),
            'digest', temporalsql._type_digest(ix, quote_ident(ix.type_column)),
            'wanted_digest', temporalsql._type_digest(ix, '$2'),
            'limits', quote_literal(ix.typed_limits),
            'reaches', quote_literal(ix.typed_limits || no_limit),
            'least_four', -no_limit / 2);
    holds := temporalsql._render('{weight} is not null and {present}', terms);
    terms := terms || jsonb_build_object(
        'holds', holds,
        'low', temporalsql._render('temporalsql_writes._ordinal({first_key})', terms),
        'class', temporalsql._render('pg_catalog.width_bucket((temporalsql_writes._ordinal({last_key}) >> 2) '
            '- (temporalsql_writes._ordinal({first_key}) >> 2), {limits}::bigint[])', terms));

    keys := temporalsql._render('({digest}), {class}, {low}, {last_key}', terms);
    probe := temporalsql._render($sql$
    select t.*
    from (select temporalsql._ordinal({from_key}) offset 0) q (at),
         pg_catalog.unnest({reaches}::bigint[]) with ordinality p (reach, n),
         lateral (
             select t.* from {rows} t
             where {holds} and {digest} = {wanted_digest} and {class} = (p.n - 1)::integer
               and {low} between greatest((q.at >> 2) - p.reach, {least_four}) << 2 and q.at
               and {last_key} >= {from_key}
               and {type_key} = $2 and {overlap}
             offset 0) t$sql$, terms);
end
$$;
