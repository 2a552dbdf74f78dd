-- The statements with which _ranked answers from the head of the (type, weight) B-tree, if a bounded number of its
-- entries hold k matches. That is so where matches are dense. Only those k are looked up in the table.
create or replace function temporalsql._head_sql(ix temporalsql.indexes, terms jsonb) returns text
language sql stable
return (
    -- The head is read far enough for one entry in 32 to match, with 64 more for luck.
    -- The lookup is spelled so that no B-tree but the key's can serve it.
    select temporalsql._render($body$
            return query
            select t.*
            from (select distinct {found_keys} from (
                      select x.*, pg_catalog.count(*) over () as matches from (
                          select x.* from (
                              select {named_keys}, {overlap} as passes
                              from {rows} t
                              where {narrow} and {of_type}
                              order by {row_order} limit 64 + 32 * $4) x
                          where x.passes limit $4) x) x
                  where x.matches = $4) x,
                 lateral (select t.* from {rows} t
                          where {same_key} and coalesce({narrow} and {of_type}, false) and {overlap}
                          offset 0) t
            order by {row_order} limit $4;
            if found then
                return;
            end if;$body$,
        terms || jsonb_build_object(
            'named_keys', string_agg(format('t.%I as key%s', k.name, k.place), ', ' order by k.place),
            'found_keys', string_agg('x.key' || k.place, ', ' order by k.place),
            'same_key', string_agg(format('t.%I = x.key%s', k.name, k.place), ' and ' order by k.place)))
    from temporalsql._key_columns(ix.table_id) k);
