do $$
begin
    -- Has no values, and is there for its name; see _create_source_function.
    if to_regtype('temporalsql.run_drop_index_first') is null then
        create type temporalsql.run_drop_index_first as enum ();
        grant usage on type temporalsql.run_drop_index_first to public;
    end if;

    -- The rest are the shapes in which the generators pass SQL to each other.

    -- A question as SQL text: rows of source with "start <start_test> <to>" and "end <end_test> <from>" that pass
    -- filter. The tests are < or <=, and > or >=. A null operand passes.
    -- The rest only lets a probe read less, and may be null: filter must imply those limits on the start, the end and
    -- the duration. With first_start and last_end, it must also refuse reversed rows.
    if to_regtype('temporalsql._window') is null then
        create type temporalsql._window as (
            source text, "from" text, "to" text, start_test text, end_test text, filter text,
            first_start text, last_end text, shortest text, longest text);
    end if;

    -- A row's bounds as SQL, the keys that stand for them in the B-trees, and the test that it has a period at all.
    if to_regtype('temporalsql._bounds') is null then
        create type temporalsql._bounds as (
            s text, e text, start_key text, end_key text, key_type regtype, present text);
    end if;

    -- One B-tree of a layout. The probe finds its share of a window's rows, given a row p of the probe list.
    if to_regtype('temporalsql._tree') is null then
        create type temporalsql._tree as (suffix text, keys text, holds text, probe text);
    end if;

    -- Bounds of sampled rows as ordinals, an open one being the extreme bigint.
    if to_regtype('temporalsql._sample') is null then
        create type temporalsql._sample as (starts bigint[], ends bigint[], table_rows float8, span float8);
    end if;
end
$$;
