-- The implied condition: true of every row with start <= {to} and end >= {from}, a null bound being open, and spelled
-- in the expressions of the index's B-trees. PostgreSQL can answer it with a BitmapOr, or leave it for a better plan.
--
-- The result is a template, and holds none of the user's names. {start} and {end} stand for the columns ({start} alone
-- for a range), and {partition1} and so on for the partition columns of variable width. It is true of those rows for
-- any columns of these types, with or without the B-trees, so a stale copy can cost time but never rows.
-- reversed is a further arm, for the rows that end before they start and for empty ranges.
-- exact is the contract's own test of an overlap with the window ($2, $3).
create or replace function temporalsql._condition_template(
    ix temporalsql.indexes, out condition text, out reversed text, out exact text)
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    "from" constant text := temporalsql._key(ix, '{from}');
    "to" constant text := temporalsql._key(ix, '{to}');
    width constant text := temporalsql._width(ix.table_id, ix.partition_by,
        array(select format('{partition%s}', n) from generate_series(1, cardinality(ix.partition_by)) n));
    quoted_placeholder constant text := '"(\{(start|end)\})"';
    b temporalsql._bounds;
begin
    ix.end_column := case when ix.start_column = ix.end_column then '{start}' else '{end}' end;
    ix.start_column := '{start}';
    b := temporalsql._bounds_of(ix);

    if ix.layout = 'ritree' then
        condition := temporalsql._ritree_condition(ix, "from", "to");
    elsif temporalsql._has_format_2_trees(ix) then
        condition := temporalsql._format_2_tide_condition(ix, "from", "to");
    else
        condition := temporalsql._tide_condition(ix, "from", "to");
    end if;

    if width is not null then
        condition := temporalsql._render($sql$
    ({width} <> 2001 and ({narrow_rows}))
    or ({width} = 2001 and coalesce({end}, {highest}) >= {from})$sql$, jsonb_build_object(
            'width', width,
            'narrow_rows', condition,
            'end', b.end_key,
            'highest', temporalsql._literal(b.key_type, 1e19),
            'from', "from"));
    end if;

    exact := temporalsql._plain_predicate(ix, temporalsql._overlap(ix, '$2', '$3'));
    if ix.start_column = ix.end_column then
        condition := format('%s and (%s)', b.present, condition);
        exact := '{start} is not null and ' || exact;
    end if;

    -- The columns' placeholders were quoted as names on the way.
    condition := regexp_replace(condition, quoted_placeholder, '\1', 'g');
    reversed := regexp_replace(
        array_to_string(temporalsql._reversed_conditions(ix, width), ' or '), quoted_placeholder, '\1', 'g');
    exact := regexp_replace(exact, quoted_placeholder, '\1', 'g');
end
$$;
