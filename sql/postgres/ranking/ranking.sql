-- How an index ranks rows, as SQL over the table's columns; all null without a weight column.
--   rank_order, row_order   the order of the ranks, and the same of a row called t
--   narrow, wide            which ranked rows fit a B-tree entry, and which do not and are in _bulky instead
--   first_key, last_key     the keys of a row's bounds, with the extremes for open ones
create or replace function temporalsql._ranking(
    ix temporalsql.indexes, out keys name[], out rank_order text, out row_order text, out type_key text,
    out narrow text, out wide text, out first_key text, out last_key text)
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    b constant temporalsql._bounds := temporalsql._bounds_of(ix);
    width text;
    ranked text;
begin
    if ix.weight_column is null then
        return;
    end if;

    keys := (select array_agg(k.name order by k.place) from temporalsql._key_columns(ix.table_id) k);
    select string_agg(o.term, ', '), string_agg('t.' || o.term, ', ') into rank_order, row_order
    from unnest(format('%I desc', ix.weight_column) || array(select quote_ident(k) from unnest(keys) k)) o (term);
    if ix.type_column is not null then
        select quote_ident(ix.type_column) || case t.typcategory when 'S' then '::pg_catalog.text' else '' end
        into type_key
        from pg_type t where t.oid = temporalsql._column_type(ix.table_id, ix.type_column);
    end if;

    ranked := concat_ws(' and ', format('%I is not null', ix.weight_column), nullif(b.present, 'true'));
    width := temporalsql._width(ix.table_id, array[ix.type_column, ix.weight_column] || keys);
    narrow := concat_ws(' and ', ranked, temporalsql._is_narrow(width));
    wide := ranked || ' and ' || temporalsql._is_wide(width);
    first_key := format('coalesce(%s, %s)', b.start_key, temporalsql._lowest(b.key_type));
    last_key := format('coalesce(%s, %s)', b.end_key, temporalsql._highest(b.key_type));
end
$$;
