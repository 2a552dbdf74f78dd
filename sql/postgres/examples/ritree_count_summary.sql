-- What TemporalSql generates for this empty table. GeneratedSqlTests keeps it current.
--
-- create table bookings (
--     id bigint primary key, room_id integer, kind text, price integer,
--     starts_at timestamptz, ends_at timestamptz);
-- select temporalsql.create_index('bookings', 'starts_at', 'ends_at', layout => 'ritree',
--     count_summary => true);

CREATE TABLE bookings_time_counts (bucket bigint, starts bigint, ends bigint);

CREATE TABLE bookings_time_pending (sign integer);

CREATE SEQUENCE bookings_time_side_lapses;

CREATE INDEX bookings_time_ends ON bookings USING btree (ends_at);

CREATE INDEX bookings_time_lower ON bookings USING btree (
    (
        CASE
            WHEN starts_at > ends_at THEN NULL::bigint
            ELSE temporalsql_writes._fork_node(
                temporalsql_writes._backbone_unit(
                    temporalsql_writes._ordinal(COALESCE(starts_at, '-infinity'::timestamp with time zone)), 26
                ),
                temporalsql_writes._backbone_unit(
                    temporalsql_writes._ordinal(COALESCE(ends_at, 'infinity'::timestamp with time zone)), 26
                )
            )
        END
    ),
    COALESCE(starts_at, '-infinity'::timestamp with time zone)
)
INCLUDE (ends_at, starts_at, id)
WHERE num_nulls(starts_at, ends_at) <> 3;

CREATE INDEX bookings_time_starts ON bookings USING btree (starts_at);

CREATE INDEX bookings_time_upper ON bookings USING btree (
    temporalsql_writes._fork_node(
        temporalsql_writes._backbone_unit(
            temporalsql_writes._ordinal(COALESCE(starts_at, '-infinity'::timestamp with time zone)), 26
        ),
        temporalsql_writes._backbone_unit(
            temporalsql_writes._ordinal(COALESCE(ends_at, 'infinity'::timestamp with time zone)), 26
        )
    ),
    COALESCE(ends_at, 'infinity'::timestamp with time zone)
)
INCLUDE (ends_at, starts_at, id)
WHERE num_nulls(starts_at, ends_at) < 3;

CREATE STATISTICS public.bookings_time_statistics (ndistinct) ON temporalsql_writes._fork_node(
    temporalsql_writes._backbone_unit(
        temporalsql_writes._ordinal(COALESCE(starts_at, '-infinity'::timestamp with time zone)), 26
    ),
    temporalsql_writes._backbone_unit(
        temporalsql_writes._ordinal(COALESCE(ends_at, 'infinity'::timestamp with time zone)), 26
    )
),
(
    CASE
        WHEN starts_at > ends_at THEN NULL::bigint
        ELSE temporalsql_writes._fork_node(
            temporalsql_writes._backbone_unit(
                temporalsql_writes._ordinal(COALESCE(starts_at, '-infinity'::timestamp with time zone)), 26
            ),
            temporalsql_writes._backbone_unit(
                temporalsql_writes._ordinal(COALESCE(ends_at, 'infinity'::timestamp with time zone)), 26
            )
        )
    END
),
COALESCE(starts_at, '-infinity'::timestamp with time zone),
COALESCE(ends_at, 'infinity'::timestamp with time zone)
FROM bookings;

CREATE POLICY readers ON bookings_time_counts FOR
SELECT USING (
    (
        SELECT (
            has_table_privilege(('bookings'::regclass)::oid, 'select'::text)
            AND (NOT row_security_active(('bookings'::regclass)::oid))
        )
    )
);

CREATE POLICY readers ON bookings_time_pending FOR
SELECT USING (
    (
        SELECT (
            has_table_privilege(('bookings'::regclass)::oid, 'select'::text)
            AND (NOT row_security_active(('bookings'::regclass)::oid))
        )
    )
);

CREATE TRIGGER bookings_time_side_delete AFTER DELETE ON bookings
REFERENCING OLD TABLE AS old_rows FOR EACH STATEMENT
EXECUTE FUNCTION bookings_time_keep();

CREATE TRIGGER bookings_time_side_guard AFTER INSERT ON bookings
REFERENCING NEW TABLE AS new_rows FOR EACH ROW
WHEN (false)
EXECUTE FUNCTION bookings_time_keep();

CREATE TRIGGER bookings_time_side_insert AFTER INSERT ON bookings
REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT
EXECUTE FUNCTION bookings_time_keep();

CREATE TRIGGER bookings_time_side_row AFTER INSERT OR DELETE OR UPDATE ON bookings FOR EACH ROW
WHEN (
    'bookings_time_pending'::regclass IS NOT NULL
    AND 'bookings_time_counts'::regclass IS NOT NULL
    AND 'bookings_time_side_lapses'::regclass IS NOT NULL
    AND 'bookings_time_image(bookings,temporalsql.run_drop_index_first)'::regprocedure IS NOT NULL
    AND 'bookings_time_columns'::regproc IS NOT NULL
    AND 'bookings_time_field'::regproc IS NOT NULL
    AND 'bookings_time_moved_field'::regproc IS NOT NULL
    AND 'bookings_time_fold'::regproc IS NOT NULL
)
EXECUTE FUNCTION bookings_time_keep();

CREATE TRIGGER bookings_time_side_truncate AFTER TRUNCATE ON bookings FOR EACH STATEMENT
WHEN (
    'bookings_time_pending'::regclass IS NOT NULL
    AND 'bookings_time_counts'::regclass IS NOT NULL
    AND 'bookings_time_side_lapses'::regclass IS NOT NULL
    AND 'bookings_time_image(bookings,temporalsql.run_drop_index_first)'::regprocedure IS NOT NULL
    AND 'bookings_time_columns'::regproc IS NOT NULL
    AND 'bookings_time_field'::regproc IS NOT NULL
    AND 'bookings_time_moved_field'::regproc IS NOT NULL
    AND 'bookings_time_fold'::regproc IS NOT NULL
)
EXECUTE FUNCTION bookings_time_keep();

CREATE TRIGGER bookings_time_side_update AFTER UPDATE ON bookings
REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT
EXECUTE FUNCTION bookings_time_keep();

CREATE TRIGGER temporalsql_watch AFTER DELETE OR UPDATE OR TRUNCATE ON bookings_time_counts FOR EACH STATEMENT
WHEN (
    'bookings_time_pending'::regclass IS NOT NULL
    AND 'bookings_time_counts'::regclass IS NOT NULL
    AND 'bookings_time_side_lapses'::regclass IS NOT NULL
    AND 'bookings_time_image(bookings,temporalsql.run_drop_index_first)'::regprocedure IS NOT NULL
    AND 'bookings_time_columns'::regproc IS NOT NULL
    AND 'bookings_time_field'::regproc IS NOT NULL
    AND 'bookings_time_moved_field'::regproc IS NOT NULL
    AND 'bookings_time_fold'::regproc IS NOT NULL
    AND pg_trigger_depth() = 0
    AND current_setting('temporalsql.upkeep'::text, true) IS DISTINCT FROM 'on'::text
)
EXECUTE FUNCTION bookings_time_keep();

CREATE TRIGGER temporalsql_watch AFTER DELETE OR UPDATE OR TRUNCATE ON bookings_time_pending FOR EACH STATEMENT
WHEN (
    'bookings_time_pending'::regclass IS NOT NULL
    AND 'bookings_time_counts'::regclass IS NOT NULL
    AND 'bookings_time_side_lapses'::regclass IS NOT NULL
    AND 'bookings_time_image(bookings,temporalsql.run_drop_index_first)'::regprocedure IS NOT NULL
    AND 'bookings_time_columns'::regproc IS NOT NULL
    AND 'bookings_time_field'::regproc IS NOT NULL
    AND 'bookings_time_moved_field'::regproc IS NOT NULL
    AND 'bookings_time_fold'::regproc IS NOT NULL
    AND pg_trigger_depth() = 0
    AND current_setting('temporalsql.upkeep'::text, true) IS DISTINCT FROM 'on'::text
)
EXECUTE FUNCTION bookings_time_keep();

CREATE OR REPLACE FUNCTION public.bookings_time_alive(
    window_from timestamp with time zone, window_to timestamp with time zone
)
RETURNS TABLE("from" timestamp with time zone, "to" timestamp with time zone, rows bigint)
LANGUAGE sql STABLE
AS $$
select case when steps.at = greatest($1, '-infinity'::timestamp with time zone) then $1 else steps.at end,
    coalesce(steps.stop, $2),
    steps.alive::bigint
from (
    select c.at,
        pg_catalog.lead(c.at) over (order by c.at) as stop,
        pg_catalog.sum(pg_catalog.sum(c.change)) over (order by c.at) as alive
    from (
        select v.*
        from (
            select r.*
            from temporalsql._backbone_probes(
                temporalsql_writes._backbone_unit(
                    temporalsql_writes._ordinal(coalesce($1, '-infinity'::timestamp with time zone)), 26
                ),
                temporalsql_writes._backbone_unit(
                    temporalsql_writes._ordinal(coalesce($2, 'infinity'::timestamp with time zone)), 26
                ),
                (
                    select temporalsql_writes._fork_node(
                        temporalsql_writes._backbone_unit(
                            temporalsql_writes._ordinal(coalesce(starts_at, '-infinity'::timestamp with time zone)), 26
                        ),
                        temporalsql_writes._backbone_unit(
                            temporalsql_writes._ordinal(coalesce(ends_at, 'infinity'::timestamp with time zone)), 26
                        )
                    )
                    from public.bookings_time_source() t
                    where pg_catalog.num_nulls(starts_at, ends_at) < 3
                    order by 1
                    limit 1
                ),
                (
                    select temporalsql_writes._fork_node(
                        temporalsql_writes._backbone_unit(
                            temporalsql_writes._ordinal(coalesce(starts_at, '-infinity'::timestamp with time zone)), 26
                        ),
                        temporalsql_writes._backbone_unit(
                            temporalsql_writes._ordinal(coalesce(ends_at, 'infinity'::timestamp with time zone)), 26
                        )
                    )
                    from public.bookings_time_source() t
                    where pg_catalog.num_nulls(starts_at, ends_at) < 3
                    order by 1 desc
                    limit 1
                )
            ) p,
                lateral (
                    select greatest(starts_at, greatest($1, '-infinity'::timestamp with time zone)),
                        case
                            when (ends_at < least($2, 'infinity')) is not false then ends_at::timestamp with time zone
                        end
                    from public.bookings_time_source() t
                    where pg_catalog.num_nulls(starts_at, ends_at) < 3
                        and temporalsql_writes._fork_node(
                            temporalsql_writes._backbone_unit(
                                temporalsql_writes._ordinal(coalesce(starts_at, '-infinity'::timestamp with time zone)),
                                26
                            ),
                            temporalsql_writes._backbone_unit(
                                temporalsql_writes._ordinal(coalesce(ends_at, 'infinity'::timestamp with time zone)), 26
                            )
                        )
                        between p.first_node and p.last_node
                        and coalesce(ends_at, 'infinity'::timestamp with time zone)
                        between coalesce($1, '-infinity'::timestamp with time zone)
                        and case when p.first_node is not null then 'infinity'::timestamp with time zone end
                        and coalesce(starts_at < $2, true)
                        and coalesce(ends_at > $1, true)
                        and true
                        and (
                            greatest(starts_at, greatest($1, '-infinity'::timestamp with time zone))
                            < least($2, 'infinity')
                        ) is not false
                        and (
                            greatest(starts_at, greatest($1, '-infinity'::timestamp with time zone))
                            < case
                                when (ends_at < least($2, 'infinity')) is not false
                                    then ends_at::timestamp with time zone
                            end
                        ) is not false
                    union all
                    select greatest(starts_at, greatest($1, '-infinity'::timestamp with time zone)),
                        case
                            when (ends_at < least($2, 'infinity')) is not false then ends_at::timestamp with time zone
                        end
                    from public.bookings_time_source() t
                    where pg_catalog.num_nulls(starts_at, ends_at) <> 3
                        and (
                            case
                                when starts_at > ends_at then null
                                else temporalsql_writes._fork_node(
                                    temporalsql_writes._backbone_unit(
                                        temporalsql_writes._ordinal(
                                            coalesce(starts_at, '-infinity'::timestamp with time zone)
                                        ),
                                        26
                                    ),
                                    temporalsql_writes._backbone_unit(
                                        temporalsql_writes._ordinal(
                                            coalesce(ends_at, 'infinity'::timestamp with time zone)
                                        ),
                                        26
                                    )
                                )
                            end
                        ) = p.right_node
                        and coalesce(starts_at, '-infinity'::timestamp with time zone)
                        between case when p.right_node is not null then '-infinity'::timestamp with time zone end
                        and coalesce($2, 'infinity'::timestamp with time zone)
                        and coalesce(starts_at < $2, true)
                        and coalesce(ends_at > $1, true)
                        and true
                        and (
                            greatest(starts_at, greatest($1, '-infinity'::timestamp with time zone))
                            < least($2, 'infinity')
                        ) is not false
                        and (
                            greatest(starts_at, greatest($1, '-infinity'::timestamp with time zone))
                            < case
                                when (ends_at < least($2, 'infinity')) is not false
                                    then ends_at::timestamp with time zone
                            end
                        ) is not false
                ) r
            where true
        ) h (first, stop),
            lateral (values (h.first, 1), (h.stop, -1)) v
        where v.column1 is not null
        union all
        select greatest($1, '-infinity'::timestamp with time zone), 0
    ) c (at, change)
    where (greatest($1, '-infinity'::timestamp with time zone) < least($2, 'infinity')) is not false
    group by c.at
    having pg_catalog.sum(c.change) <> 0 or c.at = greatest($1, '-infinity'::timestamp with time zone)
) steps
order by steps.at
$$;

CREATE OR REPLACE FUNCTION public.bookings_time_at(at timestamp with time zone)
RETURNS SETOF bookings
LANGUAGE sql STABLE
AS $$
select r.*
from temporalsql._backbone_probes(
    temporalsql_writes._backbone_unit(
        temporalsql_writes._ordinal(coalesce($1, '-infinity'::timestamp with time zone)), 26
    ),
    temporalsql_writes._backbone_unit(
        temporalsql_writes._ordinal(coalesce($1, 'infinity'::timestamp with time zone)), 26
    ),
    (
        select temporalsql_writes._fork_node(
            temporalsql_writes._backbone_unit(
                temporalsql_writes._ordinal(coalesce(starts_at, '-infinity'::timestamp with time zone)), 26
            ),
            temporalsql_writes._backbone_unit(
                temporalsql_writes._ordinal(coalesce(ends_at, 'infinity'::timestamp with time zone)), 26
            )
        )
        from public.bookings_time_source() t
        where pg_catalog.num_nulls(starts_at, ends_at) < 3
        order by 1
        limit 1
    ),
    (
        select temporalsql_writes._fork_node(
            temporalsql_writes._backbone_unit(
                temporalsql_writes._ordinal(coalesce(starts_at, '-infinity'::timestamp with time zone)), 26
            ),
            temporalsql_writes._backbone_unit(
                temporalsql_writes._ordinal(coalesce(ends_at, 'infinity'::timestamp with time zone)), 26
            )
        )
        from public.bookings_time_source() t
        where pg_catalog.num_nulls(starts_at, ends_at) < 3
        order by 1 desc
        limit 1
    )
) p,
    lateral (
        select (t.temporalsql_row).*
        from public.bookings_time_source() t
        where pg_catalog.num_nulls(starts_at, ends_at) < 3
            and temporalsql_writes._fork_node(
                temporalsql_writes._backbone_unit(
                    temporalsql_writes._ordinal(coalesce(starts_at, '-infinity'::timestamp with time zone)), 26
                ),
                temporalsql_writes._backbone_unit(
                    temporalsql_writes._ordinal(coalesce(ends_at, 'infinity'::timestamp with time zone)), 26
                )
            )
            between p.first_node and p.last_node
            and coalesce(ends_at, 'infinity'::timestamp with time zone)
            between coalesce($1, '-infinity'::timestamp with time zone)
            and case when p.first_node is not null then 'infinity'::timestamp with time zone end
            and coalesce(starts_at <= $1, true)
            and coalesce(ends_at > $1, true)
        union all
        select (t.temporalsql_row).*
        from public.bookings_time_source() t
        where pg_catalog.num_nulls(starts_at, ends_at) <> 3
            and (
                case
                    when starts_at > ends_at then null
                    else temporalsql_writes._fork_node(
                        temporalsql_writes._backbone_unit(
                            temporalsql_writes._ordinal(coalesce(starts_at, '-infinity'::timestamp with time zone)), 26
                        ),
                        temporalsql_writes._backbone_unit(
                            temporalsql_writes._ordinal(coalesce(ends_at, 'infinity'::timestamp with time zone)), 26
                        )
                    )
                end
            ) = p.right_node
            and coalesce(starts_at, '-infinity'::timestamp with time zone)
            between case when p.right_node is not null then '-infinity'::timestamp with time zone end
            and coalesce($1, 'infinity'::timestamp with time zone)
            and coalesce(starts_at <= $1, true)
            and coalesce(ends_at > $1, true)
    ) r
where $1 is not null
$$;

CREATE OR REPLACE FUNCTION public.bookings_time_busy(
    window_from timestamp with time zone, window_to timestamp with time zone
)
RETURNS TABLE("from" timestamp with time zone, "to" timestamp with time zone)
LANGUAGE sql STABLE
AS $$
select (pg_catalog.array_agg(a."from" order by a.ordinality))[1],
    (pg_catalog.array_agg(a."to" order by a.ordinality desc))[1]
from (
    select a.*, pg_catalog.count(*) filter (where a.rows = 0) over (order by a.ordinality) as gaps
    from public.bookings_time_alive($1, $2) with ordinality a
) a
where a.rows > 0
group by a.gaps
order by a.gaps
$$;

CREATE OR REPLACE FUNCTION public.bookings_time_columns(
    OUT column1 timestamp with time zone,
    OUT column2 timestamp with time zone,
    temporalsql.run_drop_index_first DEFAULT NULL::temporalsql.run_drop_index_first
)
RETURNS record
LANGUAGE sql STABLE PARALLEL SAFE COST 1
BEGIN ATOMIC
    SELECT t.starts_at, t.ends_at FROM bookings t WHERE false;
END;

CREATE OR REPLACE FUNCTION public.bookings_time_condition(
    start timestamp with time zone,
    "from" timestamp with time zone,
    "to" timestamp with time zone,
    "end" timestamp with time zone
)
RETURNS boolean
LANGUAGE sql STABLE PARALLEL SAFE
BEGIN ATOMIC
    SELECT (
        COALESCE((start < "to"), true)
        AND COALESCE(("end" > "from"), true)
        AND (
            (num_nulls(start, "end") < 3)
            AND (num_nulls(start, "end") <> 3)
            AND (
                (
                    (
                        temporalsql_writes._fork_node(
                            temporalsql_writes._backbone_unit(
                                temporalsql_writes._ordinal(COALESCE(start, '-infinity'::timestamp with time zone)), 26
                            ),
                            temporalsql_writes._backbone_unit(
                                temporalsql_writes._ordinal(COALESCE("end", 'infinity'::timestamp with time zone)), 26
                            )
                        )
                        >= temporalsql_writes._backbone_unit(
                            temporalsql_writes._ordinal(COALESCE("from", '-infinity'::timestamp with time zone)), 26
                        )
                    )
                    AND (
                        temporalsql_writes._fork_node(
                            temporalsql_writes._backbone_unit(
                                temporalsql_writes._ordinal(COALESCE(start, '-infinity'::timestamp with time zone)), 26
                            ),
                            temporalsql_writes._backbone_unit(
                                temporalsql_writes._ordinal(COALESCE("end", 'infinity'::timestamp with time zone)), 26
                            )
                        )
                        <= temporalsql_writes._backbone_unit(
                            temporalsql_writes._ordinal(COALESCE("to", 'infinity'::timestamp with time zone)), 26
                        )
                    )
                )
                OR (
                    (
                        temporalsql_writes._fork_node(
                            temporalsql_writes._backbone_unit(
                                temporalsql_writes._ordinal(COALESCE(start, '-infinity'::timestamp with time zone)), 26
                            ),
                            temporalsql_writes._backbone_unit(
                                temporalsql_writes._ordinal(COALESCE("end", 'infinity'::timestamp with time zone)), 26
                            )
                        ) = ANY (
                            temporalsql._left_ancestors(
                                temporalsql_writes._backbone_unit(
                                    temporalsql_writes._ordinal(
                                        COALESCE("from", '-infinity'::timestamp with time zone)
                                    ),
                                    26
                                )
                            )
                        )
                    )
                    AND (
                        COALESCE("end", 'infinity'::timestamp with time zone)
                        >= COALESCE("from", '-infinity'::timestamp with time zone)
                    )
                )
                OR (
                    (
                        CASE
                            WHEN (start > "end") THEN NULL::bigint
                            ELSE temporalsql_writes._fork_node(
                                temporalsql_writes._backbone_unit(
                                    temporalsql_writes._ordinal(COALESCE(start, '-infinity'::timestamp with time zone)),
                                    26
                                ),
                                temporalsql_writes._backbone_unit(
                                    temporalsql_writes._ordinal(COALESCE("end", 'infinity'::timestamp with time zone)),
                                    26
                                )
                            )
                        END = ANY (
                            temporalsql._right_ancestors(
                                temporalsql_writes._backbone_unit(
                                    temporalsql_writes._ordinal(COALESCE("to", 'infinity'::timestamp with time zone)),
                                    26
                                )
                            )
                        )
                    )
                    AND (
                        COALESCE(start, '-infinity'::timestamp with time zone)
                        <= COALESCE("to", 'infinity'::timestamp with time zone)
                    )
                )
            )
        )
    );
END;

CREATE OR REPLACE FUNCTION public.bookings_time_count("from" timestamp with time zone, "to" timestamp with time zone)
RETURNS bigint
LANGUAGE plpgsql STABLE
SET jit TO 'off'
SET plan_cache_mode TO 'force_generic_plan'
SET enable_bitmapscan TO 'off'
SET enable_seqscan TO 'off'
AS $$
#variable_conflict use_column
<<here>>
declare
first_bucket bigint;
last_bucket bigint;
few bigint;
begin
    here.first_bucket := temporalsql._ordinal($1) >> 36;
    here.last_bucket := temporalsql._ordinal($2) >> 36;
    if here.last_bucket <= here.first_bucket + 1 then
        here.few := (
            select pg_catalog.count(*)
            from (
                select r.*
                from temporalsql._backbone_probes(
                    temporalsql_writes._backbone_unit(
                        temporalsql_writes._ordinal(coalesce($1, '-infinity'::timestamp with time zone)), 26
                    ),
                    temporalsql_writes._backbone_unit(
                        temporalsql_writes._ordinal(coalesce($2, 'infinity'::timestamp with time zone)), 26
                    ),
                    (
                        select temporalsql_writes._fork_node(
                            temporalsql_writes._backbone_unit(
                                temporalsql_writes._ordinal(coalesce(starts_at, '-infinity'::timestamp with time zone)),
                                26
                            ),
                            temporalsql_writes._backbone_unit(
                                temporalsql_writes._ordinal(coalesce(ends_at, 'infinity'::timestamp with time zone)), 26
                            )
                        )
                        from public.bookings_time_source() t
                        where pg_catalog.num_nulls(starts_at, ends_at) < 3
                        order by 1
                        limit 1
                    ),
                    (
                        select temporalsql_writes._fork_node(
                            temporalsql_writes._backbone_unit(
                                temporalsql_writes._ordinal(coalesce(starts_at, '-infinity'::timestamp with time zone)),
                                26
                            ),
                            temporalsql_writes._backbone_unit(
                                temporalsql_writes._ordinal(coalesce(ends_at, 'infinity'::timestamp with time zone)), 26
                            )
                        )
                        from public.bookings_time_source() t
                        where pg_catalog.num_nulls(starts_at, ends_at) < 3
                        order by 1 desc
                        limit 1
                    )
                ) p,
                    lateral (
                        select 1
                        from public.bookings_time_source() t
                        where pg_catalog.num_nulls(starts_at, ends_at) < 3
                            and temporalsql_writes._fork_node(
                                temporalsql_writes._backbone_unit(
                                    temporalsql_writes._ordinal(
                                        coalesce(starts_at, '-infinity'::timestamp with time zone)
                                    ),
                                    26
                                ),
                                temporalsql_writes._backbone_unit(
                                    temporalsql_writes._ordinal(
                                        coalesce(ends_at, 'infinity'::timestamp with time zone)
                                    ),
                                    26
                                )
                            )
                            between p.first_node and p.last_node
                            and coalesce(ends_at, 'infinity'::timestamp with time zone)
                            between coalesce($1, '-infinity'::timestamp with time zone)
                            and case when p.first_node is not null then 'infinity'::timestamp with time zone end
                            and coalesce(starts_at < $2, true)
                            and coalesce(ends_at > $1, true)
                        union all
                        select 1
                        from public.bookings_time_source() t
                        where pg_catalog.num_nulls(starts_at, ends_at) <> 3
                            and (
                                case
                                    when starts_at > ends_at then null
                                    else temporalsql_writes._fork_node(
                                        temporalsql_writes._backbone_unit(
                                            temporalsql_writes._ordinal(
                                                coalesce(starts_at, '-infinity'::timestamp with time zone)
                                            ),
                                            26
                                        ),
                                        temporalsql_writes._backbone_unit(
                                            temporalsql_writes._ordinal(
                                                coalesce(ends_at, 'infinity'::timestamp with time zone)
                                            ),
                                            26
                                        )
                                    )
                                end
                            ) = p.right_node
                            and coalesce(starts_at, '-infinity'::timestamp with time zone)
                            between case when p.right_node is not null then '-infinity'::timestamp with time zone end
                            and coalesce($2, 'infinity'::timestamp with time zone)
                            and coalesce(starts_at < $2, true)
                            and coalesce(ends_at > $1, true)
                    ) r
                where true
                limit 1000
            ) c
        );
        if here.few < 1000 then
            return here.few;
        end if;
    end if;
    -- TRUNCATE locks the table and then the side tables, so a reader must too.
    perform from public.bookings_time_source() limit 0;
    if ($1 > $2) is not true and public.bookings_time_ready(1) is not null then
        return (
            select coalesce(
                pg_catalog.sum(
                    case
                        when (c.bucket < here.last_bucket) is not false then c.starts else 0
                    end - case when c.bucket < here.first_bucket then c.ends else 0 end
                ),
                0
            )
            from public.bookings_time_counts c
        ) + (
            select pg_catalog.count(*)
            from public.bookings_time_source() t
            where true
                and starts_at between temporalsql._from_ordinal(here.last_bucket << 36, $2) and $2
                and starts_at < $2
        ) - (
            select pg_catalog.count(*)
            from public.bookings_time_source() t
            where true
                and ends_at between temporalsql._from_ordinal(here.first_bucket << 36, $1) and $1
                and not ends_at > $1
        ) + (
            select pg_catalog.count(*)
            from (
                select 1
                from public.bookings_time_source() t
                where pg_catalog.num_nulls(starts_at, ends_at) <> 3
                    and (
                        case
                            when starts_at > ends_at then null
                            else temporalsql_writes._fork_node(
                                temporalsql_writes._backbone_unit(
                                    temporalsql_writes._ordinal(
                                        coalesce(starts_at, '-infinity'::timestamp with time zone)
                                    ),
                                    26
                                ),
                                temporalsql_writes._backbone_unit(
                                    temporalsql_writes._ordinal(
                                        coalesce(ends_at, 'infinity'::timestamp with time zone)
                                    ),
                                    26
                                )
                            )
                        end
                    ) is null
                    and coalesce(starts_at, '-infinity'::timestamp with time zone)
                    between '-infinity'::timestamp with time zone and 'infinity'::timestamp with time zone
                    and true
                    and not starts_at < $2
                    and not ends_at > $1
            ) r
        ) + (
            select pg_catalog.count(*)
            from public.bookings_time_source() t
            where true and $1 = $2 and not $1 < $2 and ends_at = $1 and ends_at = $1 and starts_at = $1
        );
    end if;
    return (
        select pg_catalog.count(*)
        from (
            select r.*
            from temporalsql._backbone_probes(
                temporalsql_writes._backbone_unit(
                    temporalsql_writes._ordinal(coalesce($1, '-infinity'::timestamp with time zone)), 26
                ),
                temporalsql_writes._backbone_unit(
                    temporalsql_writes._ordinal(coalesce($2, 'infinity'::timestamp with time zone)), 26
                ),
                (
                    select temporalsql_writes._fork_node(
                        temporalsql_writes._backbone_unit(
                            temporalsql_writes._ordinal(coalesce(starts_at, '-infinity'::timestamp with time zone)), 26
                        ),
                        temporalsql_writes._backbone_unit(
                            temporalsql_writes._ordinal(coalesce(ends_at, 'infinity'::timestamp with time zone)), 26
                        )
                    )
                    from public.bookings_time_source() t
                    where pg_catalog.num_nulls(starts_at, ends_at) < 3
                    order by 1
                    limit 1
                ),
                (
                    select temporalsql_writes._fork_node(
                        temporalsql_writes._backbone_unit(
                            temporalsql_writes._ordinal(coalesce(starts_at, '-infinity'::timestamp with time zone)), 26
                        ),
                        temporalsql_writes._backbone_unit(
                            temporalsql_writes._ordinal(coalesce(ends_at, 'infinity'::timestamp with time zone)), 26
                        )
                    )
                    from public.bookings_time_source() t
                    where pg_catalog.num_nulls(starts_at, ends_at) < 3
                    order by 1 desc
                    limit 1
                )
            ) p,
                lateral (
                    select 1
                    from public.bookings_time_source() t
                    where pg_catalog.num_nulls(starts_at, ends_at) < 3
                        and temporalsql_writes._fork_node(
                            temporalsql_writes._backbone_unit(
                                temporalsql_writes._ordinal(coalesce(starts_at, '-infinity'::timestamp with time zone)),
                                26
                            ),
                            temporalsql_writes._backbone_unit(
                                temporalsql_writes._ordinal(coalesce(ends_at, 'infinity'::timestamp with time zone)), 26
                            )
                        )
                        between p.first_node and p.last_node
                        and coalesce(ends_at, 'infinity'::timestamp with time zone)
                        between coalesce($1, '-infinity'::timestamp with time zone)
                        and case when p.first_node is not null then 'infinity'::timestamp with time zone end
                        and coalesce(starts_at < $2, true)
                        and coalesce(ends_at > $1, true)
                    union all
                    select 1
                    from public.bookings_time_source() t
                    where pg_catalog.num_nulls(starts_at, ends_at) <> 3
                        and (
                            case
                                when starts_at > ends_at then null
                                else temporalsql_writes._fork_node(
                                    temporalsql_writes._backbone_unit(
                                        temporalsql_writes._ordinal(
                                            coalesce(starts_at, '-infinity'::timestamp with time zone)
                                        ),
                                        26
                                    ),
                                    temporalsql_writes._backbone_unit(
                                        temporalsql_writes._ordinal(
                                            coalesce(ends_at, 'infinity'::timestamp with time zone)
                                        ),
                                        26
                                    )
                                )
                            end
                        ) = p.right_node
                        and coalesce(starts_at, '-infinity'::timestamp with time zone)
                        between case when p.right_node is not null then '-infinity'::timestamp with time zone end
                        and coalesce($2, 'infinity'::timestamp with time zone)
                        and coalesce(starts_at < $2, true)
                        and coalesce(ends_at > $1, true)
                ) r
            where true
        ) c
    );
end
$$;

CREATE OR REPLACE FUNCTION public.bookings_time_fetch("from" timestamp with time zone, "to" timestamp with time zone)
RETURNS SETOF bookings
LANGUAGE plpgsql STABLE
SET plan_cache_mode TO 'force_generic_plan'
AS $$
begin
    if pg_catalog.pg_typeof(
        (null::public.bookings_time_source).temporalsql_row
    ) = pg_catalog.to_regtype('public.bookings')
    then
        return query
        select *
        from public.bookings_time_overlapping($1, $2)
        where 'public.bookings'::pg_catalog.regclass is not null;
    else
        return query execute 'select * from public.bookings_time_overlapping($1, $2)' using $1, $2;
    end if;
end
$$;

CREATE OR REPLACE FUNCTION public.bookings_time_fetch_at(at timestamp with time zone)
RETURNS SETOF bookings
LANGUAGE plpgsql STABLE
SET plan_cache_mode TO 'force_generic_plan'
AS $$
begin
    if pg_catalog.pg_typeof(
        (null::public.bookings_time_source).temporalsql_row
    ) = pg_catalog.to_regtype('public.bookings')
    then
        return query select * from public.bookings_time_at($1) where 'public.bookings'::pg_catalog.regclass is not null;
    else
        return query execute 'select * from public.bookings_time_at($1)' using $1;
    end if;
end
$$;

CREATE OR REPLACE FUNCTION public.bookings_time_field("row" bookings, column_number integer, type_sample anyelement)
RETURNS anyelement
LANGUAGE sql STABLE PARALLEL SAFE
AS $$
select case
    temporalsql_writes._get_position_when_planned('public.bookings_time_columns', $2, ...::oid, '{5,6}')
    when 5 then temporalsql_writes._assume_type((row(($1).*, 0, 0, 0, 0)).f5, $3)
    when 6 then temporalsql_writes._assume_type((row(($1).*, 0, 0, 0, 0, 0)).f6, $3)
    else public.bookings_time_moved_field($1, $2, $3)
end
$$;

CREATE OR REPLACE FUNCTION public.bookings_time_fold(most bigint)
RETURNS void
LANGUAGE plpgsql
SET enable_hashjoin TO 'off'
SET enable_mergejoin TO 'off'
SET search_path TO 'pg_catalog', 'pg_temp'
SET jit TO 'off'
SET enable_bitmapscan TO 'off'
SET plan_cache_mode TO 'force_generic_plan'
SET row_security TO 'on'
AS $$
begin
    if exists (
        select from temporalsql.indexes i where (i.schema_name, i.name) = ('public', 'bookings_time') and not i.unfilled
    )
    then
        perform set_config('temporalsql.upkeep', 'on', true);
        with parts as (
            delete from public.bookings_time_counts
            where ctid = any (
                array(
                    select ctid
                    from public.bookings_time_counts
                    where bucket = any (
                        array(select bucket from public.bookings_time_counts group by bucket having count(*) > 1)
                    ) for update skip locked
                )
            ) returning *
        ) insert into public.bookings_time_counts
        select bucket, sum(starts), sum(ends)
        from parts
        group by bucket
        having sum(starts) <> 0 or sum(ends) <> 0;
        perform set_config('temporalsql.upkeep', '', true);
    end if;
end
$$;

CREATE OR REPLACE FUNCTION public.bookings_time_gaps(
    window_from timestamp with time zone, window_to timestamp with time zone
)
RETURNS TABLE("from" timestamp with time zone, "to" timestamp with time zone)
LANGUAGE sql STABLE
AS $$
select a."from", a."to" from public.bookings_time_alive($1, $2) a where a.rows = 0
$$;

CREATE OR REPLACE FUNCTION public.bookings_time_image(
    temporalsql_row bookings, temporalsql.run_drop_index_first DEFAULT NULL::temporalsql.run_drop_index_first
)
RETURNS TABLE(start_bucket bigint, end_bucket bigint)
LANGUAGE sql STABLE PARALLEL SAFE
AS $$
select coalesce(temporalsql_writes._ordinal(starts_at) >> 36, '-9223372036854775808'::bigint),
    coalesce(temporalsql_writes._ordinal(ends_at) >> 36, '9223372036854775807'::bigint)
from (
    select public.bookings_time_field($1, 1, (public.bookings_time_columns()).column1) as starts_at,
        public.bookings_time_field($1, 2, (public.bookings_time_columns()).column2) as ends_at
) t
where true
$$;

CREATE OR REPLACE FUNCTION public.bookings_time_inspect(thorough boolean)
RETURNS jsonb
LANGUAGE sql STABLE SECURITY DEFINER
SET search_path TO 'pg_catalog', 'pg_temp'
AS $$
select temporalsql._inspect(i, thorough)
from temporalsql._find_index('public.bookings_time') i join pg_class c on c.oid = i.table_id
where has_table_privilege(session_user, c.oid, 'select') and not c.relrowsecurity
$$;

CREATE OR REPLACE FUNCTION public.bookings_time_keep()
RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER
SET enable_seqscan TO 'off'
SET search_path TO 'pg_catalog', 'pg_temp'
SET jit TO 'off'
SET enable_bitmapscan TO 'off'
SET plan_cache_mode TO 'force_generic_plan'
SET row_security TO 'on'
AS $$
declare
nothing integer;
able boolean;
begin
    begin
        -- Opening a table makes the session take in what was altered meanwhile.
        nothing := pg_relation_is_updatable('pg_trigger', false);
        able := has_schema_privilege('public'::regnamespace, 'usage')
        and has_function_privilege(to_regproc('public.bookings_time_image'), 'execute')
        and has_function_privilege(to_regproc('public.bookings_time_columns'), 'execute')
        and has_function_privilege(to_regproc('public.bookings_time_field'), 'execute')
        and has_function_privilege(to_regproc('public.bookings_time_moved_field'), 'execute')
        and tg_relid = temporalsql_writes._vouched_when_planned(
            'public.bookings_time_keep',
            array['public.bookings_time_pending',
            'public.bookings_time_counts']::regclass[]
        );
        if able is not true then
            able := has_schema_privilege('public'::regnamespace, 'usage')
            and has_function_privilege(to_regproc('public.bookings_time_image'), 'execute')
            and has_function_privilege(to_regproc('public.bookings_time_columns'), 'execute')
            and has_function_privilege(to_regproc('public.bookings_time_field'), 'execute')
            and has_function_privilege(to_regproc('public.bookings_time_moved_field'), 'execute')
            and pg_partition_root(tg_relid) = temporalsql_writes._vouched_when_planned(
                'public.bookings_time_keep',
                array['public.bookings_time_pending',
                'public.bookings_time_counts']::regclass[]
            );
            if able is not true then
                able := temporalsql_writes._may_write(
                    tg_relid,
                    tg_name,
                    '{public.bookings_time_pending,public.bookings_time_counts}',
                    '{public.bookings_time_image,public.bookings_time_columns,public.bookings_time_field,public.bookings_time_moved_field}'
                );
            end if;
        end if;
        -- Once the table has no rows, the side tables start afresh, whichever of them were truncated with it.
        if able
        and tg_op = 'TRUNCATE'
        and (
            tg_name <> 'temporalsql_watch'
            or 0 = (
                select pg_relation_size(g.tgrelid)
                from pg_trigger g
                where g.tgname = 'bookings_time_side_truncate' and g.tgfoid = 'public.bookings_time_keep'::regproc
            )
        )
        then
            if pg_relation_size('public.bookings_time_pending') > 0 then
                truncate public.bookings_time_pending;
            end if;
            if pg_relation_size('public.bookings_time_counts') > 0 then
                truncate public.bookings_time_counts;
            end if;
            return null;
        end if;
    exception when others then
        able := false;
    end;
    if not able then
        begin
            perform nextval(
                coalesce(
                    (
                        select c.oid::regclass
                        from pg_trigger g join pg_trigger holder on (
                            holder.tgrelid, holder.tgfoid
                        ) = (g.tgrelid, g.tgfoid) join pg_depend d on d.classid = 'pg_trigger'::regclass
                            and d.objid = holder.oid join pg_class c on d.refclassid = 'pg_class'::regclass
                            and c.oid = d.refobjid
                        where g.tgrelid = tg_relid
                            and g.tgname = tg_name
                            and c.relkind = 'S'
                            and pg_relation_filenode(c.oid) is not null
                        limit 1
                    ),
                    to_regclass('public.bookings_time_side_lapses')
                )
            );
        exception when others then
            null;
        end;
        return null;
    end if;
    case
    when tg_name = 'temporalsql_watch' or exists (select from pg_inherits h where h.inhparent = tg_relid) then
        -- Someone has changed a side table, or the rows may be a child's, whose other writes pass these triggers by.
        insert into public.bookings_time_pending (sign)
        select 0
        where not exists (select from public.bookings_time_pending p where p.sign = 0);
        return null;
    when tg_level = 'ROW' then
        with changes as materialized (
            select i.*, 1 as sign from public.bookings_time_image(new) i where tg_op <> 'DELETE'
            union all
            select i.*, -1 from public.bookings_time_image(old) i where tg_op <> 'INSERT'
        ) insert into public.bookings_time_counts
        select v.bucket, sum(v.starts) as starts, sum(v.ends) as ends
        from (table changes) x,
            lateral (values (x.start_bucket, x.sign, 0), (x.end_bucket, 0, x.sign)) v (bucket, starts, ends)
        group by v.bucket
        having sum(v.starts) <> 0 or sum(v.ends) <> 0;
    when tg_op = 'INSERT' then
        with changes as materialized (
            select i.*, 1 as sign from new_rows t, public.bookings_time_image(t.*) i
        ) insert into public.bookings_time_counts
        select v.bucket, sum(v.starts) as starts, sum(v.ends) as ends
        from (table changes) x,
            lateral (values (x.start_bucket, x.sign, 0), (x.end_bucket, 0, x.sign)) v (bucket, starts, ends)
        group by v.bucket
        having sum(v.starts) <> 0 or sum(v.ends) <> 0;
    when tg_op = 'DELETE' then
        with changes as materialized (
            select i.*, -1 as sign from old_rows t, public.bookings_time_image(t.*) i
        ) insert into public.bookings_time_counts
        select v.bucket, sum(v.starts) as starts, sum(v.ends) as ends
        from (table changes) x,
            lateral (values (x.start_bucket, x.sign, 0), (x.end_bucket, 0, x.sign)) v (bucket, starts, ends)
        group by v.bucket
        having sum(v.starts) <> 0 or sum(v.ends) <> 0;
    when tg_op = 'UPDATE' then
        with changes as materialized (
            select i.*, 1 as sign from new_rows t, public.bookings_time_image(t.*) i
            union all
            select i.*, -1 as sign from old_rows t, public.bookings_time_image(t.*) i
        ) insert into public.bookings_time_counts
        select v.bucket, sum(v.starts) as starts, sum(v.ends) as ends
        from (table changes) x,
            lateral (values (x.start_bucket, x.sign, 0), (x.end_bucket, 0, x.sign)) v (bucket, starts, ends)
        group by v.bucket
        having sum(v.starts) <> 0 or sum(v.ends) <> 0;
    end case;
    if date_part('microseconds', clock_timestamp())::integer % 127 = 0 then
        begin
            if temporalsql._chore_turn() is not null then
                perform public.bookings_time_fold(null);
            end if;
        exception when others then
            raise log 'TemporalSql could not settle side tables: %', sqlerrm;
        end;
    end if;
    return null;
end
$$;

CREATE OR REPLACE FUNCTION public.bookings_time_kept_probe(
    regclass, name, name, timestamp with time zone, timestamp with time zone
)
RETURNS SETOF bookings
LANGUAGE plpgsql STABLE
SET plan_cache_mode TO 'force_generic_plan'
AS $$
#variable_conflict use_column
begin
    if ($1, $2, $3) is distinct from ('public.bookings'::pg_catalog.regclass, 'starts_at', 'ends_at') then
        raise undefined_column using message = 'the table or its bounds have been renamed';
    end if;
    return query
    select r.*
    from temporalsql._backbone_probes(
        temporalsql_writes._backbone_unit(
            temporalsql_writes._ordinal(coalesce($4, '-infinity'::timestamp with time zone)), 26
        ),
        temporalsql_writes._backbone_unit(
            temporalsql_writes._ordinal(coalesce($5, 'infinity'::timestamp with time zone)), 26
        ),
        (
            select temporalsql_writes._fork_node(
                temporalsql_writes._backbone_unit(
                    temporalsql_writes._ordinal(coalesce(starts_at, '-infinity'::timestamp with time zone)), 26
                ),
                temporalsql_writes._backbone_unit(
                    temporalsql_writes._ordinal(coalesce(ends_at, 'infinity'::timestamp with time zone)), 26
                )
            )
            from public.bookings t
            where pg_catalog.num_nulls(starts_at, ends_at) < 3
            order by 1
            limit 1
        ),
        (
            select temporalsql_writes._fork_node(
                temporalsql_writes._backbone_unit(
                    temporalsql_writes._ordinal(coalesce(starts_at, '-infinity'::timestamp with time zone)), 26
                ),
                temporalsql_writes._backbone_unit(
                    temporalsql_writes._ordinal(coalesce(ends_at, 'infinity'::timestamp with time zone)), 26
                )
            )
            from public.bookings t
            where pg_catalog.num_nulls(starts_at, ends_at) < 3
            order by 1 desc
            limit 1
        )
    ) p,
        lateral (
            select t.*
            from public.bookings t
            where pg_catalog.num_nulls(starts_at, ends_at) < 3
                and temporalsql_writes._fork_node(
                    temporalsql_writes._backbone_unit(
                        temporalsql_writes._ordinal(coalesce(starts_at, '-infinity'::timestamp with time zone)), 26
                    ),
                    temporalsql_writes._backbone_unit(
                        temporalsql_writes._ordinal(coalesce(ends_at, 'infinity'::timestamp with time zone)), 26
                    )
                )
                between p.first_node and p.last_node
                and coalesce(ends_at, 'infinity'::timestamp with time zone)
                between coalesce($4, '-infinity'::timestamp with time zone)
                and case when p.first_node is not null then 'infinity'::timestamp with time zone end
                and coalesce(starts_at <= $5, true)
                and coalesce(ends_at >= $4, true)
            union all
            select t.*
            from public.bookings t
            where pg_catalog.num_nulls(starts_at, ends_at) <> 3
                and (
                    case
                        when starts_at > ends_at then null
                        else temporalsql_writes._fork_node(
                            temporalsql_writes._backbone_unit(
                                temporalsql_writes._ordinal(coalesce(starts_at, '-infinity'::timestamp with time zone)),
                                26
                            ),
                            temporalsql_writes._backbone_unit(
                                temporalsql_writes._ordinal(coalesce(ends_at, 'infinity'::timestamp with time zone)), 26
                            )
                        )
                    end
                ) = p.right_node
                and coalesce(starts_at, '-infinity'::timestamp with time zone)
                between case when p.right_node is not null then '-infinity'::timestamp with time zone end
                and coalesce($5, 'infinity'::timestamp with time zone)
                and coalesce(starts_at <= $5, true)
                and coalesce(ends_at >= $4, true)
        ) r
    where true;
end
$$;

CREATE OR REPLACE FUNCTION public.bookings_time_lasting(
    "from" timestamp with time zone, "to" timestamp with time zone, min interval, max interval
)
RETURNS SETOF bookings
LANGUAGE sql STABLE
AS $$
select r.*
from temporalsql._backbone_probes(
    temporalsql_writes._backbone_unit(
        temporalsql_writes._ordinal(coalesce($1, '-infinity'::timestamp with time zone)), 26
    ),
    temporalsql_writes._backbone_unit(
        temporalsql_writes._ordinal(coalesce($2, 'infinity'::timestamp with time zone)), 26
    ),
    (
        select temporalsql_writes._fork_node(
            temporalsql_writes._backbone_unit(
                temporalsql_writes._ordinal(coalesce(starts_at, '-infinity'::timestamp with time zone)), 26
            ),
            temporalsql_writes._backbone_unit(
                temporalsql_writes._ordinal(coalesce(ends_at, 'infinity'::timestamp with time zone)), 26
            )
        )
        from public.bookings_time_source() t
        where pg_catalog.num_nulls(starts_at, ends_at) < 3
        order by 1
        limit 1
    ),
    (
        select temporalsql_writes._fork_node(
            temporalsql_writes._backbone_unit(
                temporalsql_writes._ordinal(coalesce(starts_at, '-infinity'::timestamp with time zone)), 26
            ),
            temporalsql_writes._backbone_unit(
                temporalsql_writes._ordinal(coalesce(ends_at, 'infinity'::timestamp with time zone)), 26
            )
        )
        from public.bookings_time_source() t
        where pg_catalog.num_nulls(starts_at, ends_at) < 3
        order by 1 desc
        limit 1
    )
) p,
    lateral (
        select (t.temporalsql_row).*
        from public.bookings_time_source() t
        where pg_catalog.num_nulls(starts_at, ends_at) < 3
            and temporalsql_writes._fork_node(
                temporalsql_writes._backbone_unit(
                    temporalsql_writes._ordinal(coalesce(starts_at, '-infinity'::timestamp with time zone)), 26
                ),
                temporalsql_writes._backbone_unit(
                    temporalsql_writes._ordinal(coalesce(ends_at, 'infinity'::timestamp with time zone)), 26
                )
            )
            between p.first_node and p.last_node
            and coalesce(ends_at, 'infinity'::timestamp with time zone)
            between coalesce($1, '-infinity'::timestamp with time zone)
            and case when p.first_node is not null then 'infinity'::timestamp with time zone end
            and coalesce(starts_at < $2, true)
            and coalesce(ends_at > $1, true)
            and temporalsql._lasts(starts_at, ends_at, $3, $4)
        union all
        select (t.temporalsql_row).*
        from public.bookings_time_source() t
        where pg_catalog.num_nulls(starts_at, ends_at) <> 3
            and (
                case
                    when starts_at > ends_at then null
                    else temporalsql_writes._fork_node(
                        temporalsql_writes._backbone_unit(
                            temporalsql_writes._ordinal(coalesce(starts_at, '-infinity'::timestamp with time zone)), 26
                        ),
                        temporalsql_writes._backbone_unit(
                            temporalsql_writes._ordinal(coalesce(ends_at, 'infinity'::timestamp with time zone)), 26
                        )
                    )
                end
            ) = p.right_node
            and coalesce(starts_at, '-infinity'::timestamp with time zone)
            between case when p.right_node is not null then '-infinity'::timestamp with time zone end
            and coalesce($2, 'infinity'::timestamp with time zone)
            and coalesce(starts_at < $2, true)
            and coalesce(ends_at > $1, true)
            and temporalsql._lasts(starts_at, ends_at, $3, $4)
    ) r
where true
$$;

CREATE OR REPLACE FUNCTION public.bookings_time_moved_field(
    "row" bookings, column_number integer, type_sample anyelement
)
RETURNS anyelement
LANGUAGE sql STABLE PARALLEL SAFE
AS $$
select case
    temporalsql_writes._get_position_when_planned('public.bookings_time_columns', $2, ...::oid, '{5,6}')
    when 1 then temporalsql_writes._assume_type((row(($1).*)).f1, $3)
    when 2 then temporalsql_writes._assume_type((row(($1).*, 0)).f2, $3)
    when 3 then temporalsql_writes._assume_type((row(($1).*, 0, 0)).f3, $3)
    when 4 then temporalsql_writes._assume_type((row(($1).*, 0, 0, 0)).f4, $3)
    when 5 then temporalsql_writes._assume_type((row(($1).*, 0, 0, 0, 0)).f5, $3)
    when 6 then temporalsql_writes._assume_type((row(($1).*, 0, 0, 0, 0, 0)).f6, $3)
    else $3
end
$$;

CREATE OR REPLACE FUNCTION public.bookings_time_overlapping(
    "from" timestamp with time zone, "to" timestamp with time zone
)
RETURNS SETOF bookings
LANGUAGE sql STABLE
AS $$
select r.*
from temporalsql._backbone_probes(
    temporalsql_writes._backbone_unit(
        temporalsql_writes._ordinal(coalesce($1, '-infinity'::timestamp with time zone)), 26
    ),
    temporalsql_writes._backbone_unit(
        temporalsql_writes._ordinal(coalesce($2, 'infinity'::timestamp with time zone)), 26
    ),
    (
        select temporalsql_writes._fork_node(
            temporalsql_writes._backbone_unit(
                temporalsql_writes._ordinal(coalesce(starts_at, '-infinity'::timestamp with time zone)), 26
            ),
            temporalsql_writes._backbone_unit(
                temporalsql_writes._ordinal(coalesce(ends_at, 'infinity'::timestamp with time zone)), 26
            )
        )
        from public.bookings_time_source() t
        where pg_catalog.num_nulls(starts_at, ends_at) < 3
        order by 1
        limit 1
    ),
    (
        select temporalsql_writes._fork_node(
            temporalsql_writes._backbone_unit(
                temporalsql_writes._ordinal(coalesce(starts_at, '-infinity'::timestamp with time zone)), 26
            ),
            temporalsql_writes._backbone_unit(
                temporalsql_writes._ordinal(coalesce(ends_at, 'infinity'::timestamp with time zone)), 26
            )
        )
        from public.bookings_time_source() t
        where pg_catalog.num_nulls(starts_at, ends_at) < 3
        order by 1 desc
        limit 1
    )
) p,
    lateral (
        select (t.temporalsql_row).*
        from public.bookings_time_source() t
        where pg_catalog.num_nulls(starts_at, ends_at) < 3
            and temporalsql_writes._fork_node(
                temporalsql_writes._backbone_unit(
                    temporalsql_writes._ordinal(coalesce(starts_at, '-infinity'::timestamp with time zone)), 26
                ),
                temporalsql_writes._backbone_unit(
                    temporalsql_writes._ordinal(coalesce(ends_at, 'infinity'::timestamp with time zone)), 26
                )
            )
            between p.first_node and p.last_node
            and coalesce(ends_at, 'infinity'::timestamp with time zone)
            between coalesce($1, '-infinity'::timestamp with time zone)
            and case when p.first_node is not null then 'infinity'::timestamp with time zone end
            and coalesce(starts_at < $2, true)
            and coalesce(ends_at > $1, true)
        union all
        select (t.temporalsql_row).*
        from public.bookings_time_source() t
        where pg_catalog.num_nulls(starts_at, ends_at) <> 3
            and (
                case
                    when starts_at > ends_at then null
                    else temporalsql_writes._fork_node(
                        temporalsql_writes._backbone_unit(
                            temporalsql_writes._ordinal(coalesce(starts_at, '-infinity'::timestamp with time zone)), 26
                        ),
                        temporalsql_writes._backbone_unit(
                            temporalsql_writes._ordinal(coalesce(ends_at, 'infinity'::timestamp with time zone)), 26
                        )
                    )
                end
            ) = p.right_node
            and coalesce(starts_at, '-infinity'::timestamp with time zone)
            between case when p.right_node is not null then '-infinity'::timestamp with time zone end
            and coalesce($2, 'infinity'::timestamp with time zone)
            and coalesce(starts_at < $2, true)
            and coalesce(ends_at > $1, true)
    ) r
where true
$$;

CREATE OR REPLACE FUNCTION public.bookings_time_overlaps(
    "row" bookings, "from" timestamp with time zone, "to" timestamp with time zone
)
RETURNS boolean
LANGUAGE sql STABLE PARALLEL SAFE
AS $$
select public.bookings_time_condition(
    public.bookings_time_field($1, 1, (public.bookings_time_columns()).column1),
    $2,
    $3,
    public.bookings_time_field($1, 2, (public.bookings_time_columns()).column2)
)
$$;

CREATE OR REPLACE FUNCTION public.bookings_time_ready(generation integer)
RETURNS bigint
LANGUAGE plpgsql STABLE
SET search_path TO 'pg_catalog', 'pg_temp'
SET jit TO 'off'
AS $$
begin
    if (
        generation = 1
        and pg_trigger_depth() = 0
        and has_table_privilege(...::oid, 'select')
        and not row_security_active(...::oid)
        and has_table_privilege(to_regclass('public.bookings_time_pending'), 'select')
        and has_table_privilege(to_regclass('public.bookings_time_counts'), 'select')
        and (select count(*) from pg_trigger g where g.tgrelid = ... and g.tgfoid = ... and g.xmin = '...'::xid) = 6
        and not temporalsql._has_lapsed(...::oid)
        and not exists (select from pg_inherits h where h.inhparent = ...)
    ) is not true
    then
        return null;
    end if;
    return (select 0 where not exists (select from public.bookings_time_pending p where p.sign = 0));
end
$$;

CREATE OR REPLACE FUNCTION public.bookings_time_related(
    relation text, "from" timestamp with time zone, "to" timestamp with time zone
)
RETURNS SETOF bookings
LANGUAGE sql STABLE
AS $$
select *
from (
    select r.*
    from temporalsql._backbone_box(
        temporalsql_writes._backbone_unit(
            temporalsql_writes._ordinal(
                case
                    $1
                    when 'after' then coalesce($3, 'infinity'::timestamp with time zone)
                    when 'met_by' then coalesce($3, 'infinity'::timestamp with time zone)
                    when 'overlapped_by' then coalesce($2, '-infinity'::timestamp with time zone)
                    when 'starts' then coalesce($2, '-infinity'::timestamp with time zone)
                    when 'started_by' then coalesce($2, '-infinity'::timestamp with time zone)
                    when 'during' then coalesce($2, '-infinity'::timestamp with time zone)
                    when 'finishes' then coalesce($2, '-infinity'::timestamp with time zone)
                    when 'equals' then coalesce($2, '-infinity'::timestamp with time zone)
                    else '-infinity'::timestamp with time zone
                end
            ),
            26
        ),
        temporalsql_writes._backbone_unit(
            temporalsql_writes._ordinal(
                coalesce(
                    case
                        $1
                        when 'before' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'meets' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'met_by' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'overlaps' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'overlapped_by' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'starts' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'started_by' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'during' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'contains' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'finishes' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'finished_by' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'equals' then coalesce($2, '-infinity'::timestamp with time zone)
                        else 'infinity'::timestamp with time zone
                    end,
                    'infinity'::timestamp with time zone
                )
            ),
            26
        ),
        temporalsql_writes._backbone_unit(
            temporalsql_writes._ordinal(
                coalesce(
                    case
                        $1
                        when 'after' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'meets' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'met_by' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'overlaps' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'overlapped_by' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'starts' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'started_by' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'during' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'contains' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'finishes' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'finished_by' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'equals' then coalesce($3, 'infinity'::timestamp with time zone)
                        else '-infinity'::timestamp with time zone
                    end,
                    '-infinity'::timestamp with time zone
                )
            ),
            26
        ),
        temporalsql_writes._backbone_unit(
            temporalsql_writes._ordinal(
                case
                    $1
                    when 'before' then coalesce($2, '-infinity'::timestamp with time zone)
                    when 'meets' then coalesce($2, '-infinity'::timestamp with time zone)
                    when 'overlaps' then coalesce($3, 'infinity'::timestamp with time zone)
                    when 'starts' then coalesce($3, 'infinity'::timestamp with time zone)
                    when 'during' then coalesce($3, 'infinity'::timestamp with time zone)
                    when 'finishes' then coalesce($3, 'infinity'::timestamp with time zone)
                    when 'finished_by' then coalesce($3, 'infinity'::timestamp with time zone)
                    when 'equals' then coalesce($3, 'infinity'::timestamp with time zone)
                    else 'infinity'::timestamp with time zone
                end
            ),
            26
        ),
        (
            select temporalsql_writes._fork_node(
                temporalsql_writes._backbone_unit(
                    temporalsql_writes._ordinal(coalesce(starts_at, '-infinity'::timestamp with time zone)), 26
                ),
                temporalsql_writes._backbone_unit(
                    temporalsql_writes._ordinal(coalesce(ends_at, 'infinity'::timestamp with time zone)), 26
                )
            )
            from public.bookings_time_source() t
            where pg_catalog.num_nulls(starts_at, ends_at) < 3
            order by 1
            limit 1
        ),
        (
            select temporalsql_writes._fork_node(
                temporalsql_writes._backbone_unit(
                    temporalsql_writes._ordinal(coalesce(starts_at, '-infinity'::timestamp with time zone)), 26
                ),
                temporalsql_writes._backbone_unit(
                    temporalsql_writes._ordinal(coalesce(ends_at, 'infinity'::timestamp with time zone)), 26
                )
            )
            from public.bookings_time_source() t
            where pg_catalog.num_nulls(starts_at, ends_at) < 3
            order by 1 desc
            limit 1
        )
    ) p,
        lateral (
            select (t.temporalsql_row).*
            from public.bookings_time_source() t
            where pg_catalog.num_nulls(starts_at, ends_at) < 3
                and temporalsql_writes._fork_node(
                    temporalsql_writes._backbone_unit(
                        temporalsql_writes._ordinal(coalesce(starts_at, '-infinity'::timestamp with time zone)), 26
                    ),
                    temporalsql_writes._backbone_unit(
                        temporalsql_writes._ordinal(coalesce(ends_at, 'infinity'::timestamp with time zone)), 26
                    )
                )
                between p.first_node and p.last_node
                and coalesce(ends_at, 'infinity'::timestamp with time zone)
                between coalesce(
                    case
                        $1
                        when 'after' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'meets' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'met_by' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'overlaps' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'overlapped_by' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'starts' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'started_by' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'during' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'contains' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'finishes' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'finished_by' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'equals' then coalesce($3, 'infinity'::timestamp with time zone)
                        else '-infinity'::timestamp with time zone
                    end,
                    '-infinity'::timestamp with time zone
                )
                and case
                    when p.first_node is not null
                        then case
                            $1
                            when 'before' then coalesce($2, '-infinity'::timestamp with time zone)
                            when 'meets' then coalesce($2, '-infinity'::timestamp with time zone)
                            when 'overlaps' then coalesce($3, 'infinity'::timestamp with time zone)
                            when 'starts' then coalesce($3, 'infinity'::timestamp with time zone)
                            when 'during' then coalesce($3, 'infinity'::timestamp with time zone)
                            when 'finishes' then coalesce($3, 'infinity'::timestamp with time zone)
                            when 'finished_by' then coalesce($3, 'infinity'::timestamp with time zone)
                            when 'equals' then coalesce($3, 'infinity'::timestamp with time zone)
                            else 'infinity'::timestamp with time zone
                        end
                end
                and coalesce(
                    starts_at
                    <= case
                        $1
                        when 'before' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'meets' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'met_by' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'overlaps' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'overlapped_by' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'starts' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'started_by' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'during' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'contains' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'finishes' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'finished_by' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'equals' then coalesce($2, '-infinity'::timestamp with time zone)
                        else 'infinity'::timestamp with time zone
                    end,
                    true
                )
                and coalesce(
                    ends_at
                    >= case
                        $1
                        when 'after' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'meets' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'met_by' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'overlaps' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'overlapped_by' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'starts' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'started_by' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'during' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'contains' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'finishes' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'finished_by' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'equals' then coalesce($3, 'infinity'::timestamp with time zone)
                        else '-infinity'::timestamp with time zone
                    end,
                    true
                )
                and coalesce(starts_at <= ends_at, true)
                and case
                    $1
                    when 'before' then ends_at < $2
                    when 'after' then starts_at > $3
                    when 'meets' then ends_at = $2
                    when 'met_by' then starts_at = $3
                    when 'overlaps' then coalesce(starts_at < $2, $2 is not null)
                        and coalesce(ends_at > $2, true)
                        and coalesce(ends_at < $3, ends_at is not null)
                    when 'overlapped_by' then coalesce(starts_at > $2, starts_at is not null)
                        and coalesce(starts_at < $3, true)
                        and coalesce(ends_at > $3, $3 is not null)
                    when 'starts' then starts_at is not distinct from $2 and coalesce(ends_at < $3, ends_at is not null)
                    when 'started_by' then starts_at is not distinct from $2 and coalesce(ends_at > $3, $3 is not null)
                    when 'during' then coalesce(starts_at > $2, starts_at is not null)
                        and coalesce(ends_at < $3, ends_at is not null)
                    when 'contains' then coalesce(starts_at < $2, $2 is not null)
                        and coalesce(ends_at > $3, $3 is not null)
                    when 'finishes' then ends_at is not distinct from $3
                        and coalesce(starts_at > $2, starts_at is not null)
                    when 'finished_by' then ends_at is not distinct from $3 and coalesce(starts_at < $2, $2 is not null)
                    when 'equals' then starts_at is not distinct from $2 and ends_at is not distinct from $3
                end
            union all
            select (t.temporalsql_row).*
            from public.bookings_time_source() t
            where pg_catalog.num_nulls(starts_at, ends_at) <> 3
                and (
                    case
                        when starts_at > ends_at then null
                        else temporalsql_writes._fork_node(
                            temporalsql_writes._backbone_unit(
                                temporalsql_writes._ordinal(coalesce(starts_at, '-infinity'::timestamp with time zone)),
                                26
                            ),
                            temporalsql_writes._backbone_unit(
                                temporalsql_writes._ordinal(coalesce(ends_at, 'infinity'::timestamp with time zone)), 26
                            )
                        )
                    end
                ) = p.right_node
                and coalesce(starts_at, '-infinity'::timestamp with time zone)
                between case
                    when p.right_node is not null
                        then case
                            $1
                            when 'after' then coalesce($3, 'infinity'::timestamp with time zone)
                            when 'met_by' then coalesce($3, 'infinity'::timestamp with time zone)
                            when 'overlapped_by' then coalesce($2, '-infinity'::timestamp with time zone)
                            when 'starts' then coalesce($2, '-infinity'::timestamp with time zone)
                            when 'started_by' then coalesce($2, '-infinity'::timestamp with time zone)
                            when 'during' then coalesce($2, '-infinity'::timestamp with time zone)
                            when 'finishes' then coalesce($2, '-infinity'::timestamp with time zone)
                            when 'equals' then coalesce($2, '-infinity'::timestamp with time zone)
                            else '-infinity'::timestamp with time zone
                        end
                end
                and coalesce(
                    case
                        $1
                        when 'before' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'meets' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'met_by' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'overlaps' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'overlapped_by' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'starts' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'started_by' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'during' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'contains' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'finishes' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'finished_by' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'equals' then coalesce($2, '-infinity'::timestamp with time zone)
                        else 'infinity'::timestamp with time zone
                    end,
                    'infinity'::timestamp with time zone
                )
                and coalesce(
                    starts_at
                    <= case
                        $1
                        when 'before' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'meets' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'met_by' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'overlaps' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'overlapped_by' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'starts' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'started_by' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'during' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'contains' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'finishes' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'finished_by' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'equals' then coalesce($2, '-infinity'::timestamp with time zone)
                        else 'infinity'::timestamp with time zone
                    end,
                    true
                )
                and coalesce(
                    ends_at
                    >= case
                        $1
                        when 'after' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'meets' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'met_by' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'overlaps' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'overlapped_by' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'starts' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'started_by' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'during' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'contains' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'finishes' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'finished_by' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'equals' then coalesce($3, 'infinity'::timestamp with time zone)
                        else '-infinity'::timestamp with time zone
                    end,
                    true
                )
                and coalesce(starts_at <= ends_at, true)
                and case
                    $1
                    when 'before' then ends_at < $2
                    when 'after' then starts_at > $3
                    when 'meets' then ends_at = $2
                    when 'met_by' then starts_at = $3
                    when 'overlaps' then coalesce(starts_at < $2, $2 is not null)
                        and coalesce(ends_at > $2, true)
                        and coalesce(ends_at < $3, ends_at is not null)
                    when 'overlapped_by' then coalesce(starts_at > $2, starts_at is not null)
                        and coalesce(starts_at < $3, true)
                        and coalesce(ends_at > $3, $3 is not null)
                    when 'starts' then starts_at is not distinct from $2 and coalesce(ends_at < $3, ends_at is not null)
                    when 'started_by' then starts_at is not distinct from $2 and coalesce(ends_at > $3, $3 is not null)
                    when 'during' then coalesce(starts_at > $2, starts_at is not null)
                        and coalesce(ends_at < $3, ends_at is not null)
                    when 'contains' then coalesce(starts_at < $2, $2 is not null)
                        and coalesce(ends_at > $3, $3 is not null)
                    when 'finishes' then ends_at is not distinct from $3
                        and coalesce(starts_at > $2, starts_at is not null)
                    when 'finished_by' then ends_at is not distinct from $3 and coalesce(starts_at < $2, $2 is not null)
                    when 'equals' then starts_at is not distinct from $2 and ends_at is not distinct from $3
                end
            union all
            select (t.temporalsql_row).*
            from public.bookings_time_source() t
            where pg_catalog.num_nulls(starts_at, ends_at) < 3
                and temporalsql_writes._fork_node(
                    temporalsql_writes._backbone_unit(
                        temporalsql_writes._ordinal(coalesce(starts_at, '-infinity'::timestamp with time zone)), 26
                    ),
                    temporalsql_writes._backbone_unit(
                        temporalsql_writes._ordinal(coalesce(ends_at, 'infinity'::timestamp with time zone)), 26
                    )
                ) = p.left_node
                and coalesce(ends_at, 'infinity'::timestamp with time zone)
                between coalesce(
                    case
                        $1
                        when 'after' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'meets' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'met_by' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'overlaps' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'overlapped_by' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'starts' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'started_by' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'during' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'contains' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'finishes' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'finished_by' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'equals' then coalesce($3, 'infinity'::timestamp with time zone)
                        else '-infinity'::timestamp with time zone
                    end,
                    '-infinity'::timestamp with time zone
                )
                and case
                    when p.left_node is not null
                        then case
                            $1
                            when 'before' then coalesce($2, '-infinity'::timestamp with time zone)
                            when 'meets' then coalesce($2, '-infinity'::timestamp with time zone)
                            when 'overlaps' then coalesce($3, 'infinity'::timestamp with time zone)
                            when 'starts' then coalesce($3, 'infinity'::timestamp with time zone)
                            when 'during' then coalesce($3, 'infinity'::timestamp with time zone)
                            when 'finishes' then coalesce($3, 'infinity'::timestamp with time zone)
                            when 'finished_by' then coalesce($3, 'infinity'::timestamp with time zone)
                            when 'equals' then coalesce($3, 'infinity'::timestamp with time zone)
                            else 'infinity'::timestamp with time zone
                        end
                end
                and coalesce(
                    starts_at
                    <= case
                        $1
                        when 'before' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'meets' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'met_by' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'overlaps' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'overlapped_by' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'starts' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'started_by' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'during' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'contains' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'finishes' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'finished_by' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'equals' then coalesce($2, '-infinity'::timestamp with time zone)
                        else 'infinity'::timestamp with time zone
                    end,
                    true
                )
                and coalesce(
                    ends_at
                    >= case
                        $1
                        when 'after' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'meets' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'met_by' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'overlaps' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'overlapped_by' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'starts' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'started_by' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'during' then coalesce($2, '-infinity'::timestamp with time zone)
                        when 'contains' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'finishes' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'finished_by' then coalesce($3, 'infinity'::timestamp with time zone)
                        when 'equals' then coalesce($3, 'infinity'::timestamp with time zone)
                        else '-infinity'::timestamp with time zone
                    end,
                    true
                )
                and coalesce(starts_at <= ends_at, true)
                and case
                    $1
                    when 'before' then ends_at < $2
                    when 'after' then starts_at > $3
                    when 'meets' then ends_at = $2
                    when 'met_by' then starts_at = $3
                    when 'overlaps' then coalesce(starts_at < $2, $2 is not null)
                        and coalesce(ends_at > $2, true)
                        and coalesce(ends_at < $3, ends_at is not null)
                    when 'overlapped_by' then coalesce(starts_at > $2, starts_at is not null)
                        and coalesce(starts_at < $3, true)
                        and coalesce(ends_at > $3, $3 is not null)
                    when 'starts' then starts_at is not distinct from $2 and coalesce(ends_at < $3, ends_at is not null)
                    when 'started_by' then starts_at is not distinct from $2 and coalesce(ends_at > $3, $3 is not null)
                    when 'during' then coalesce(starts_at > $2, starts_at is not null)
                        and coalesce(ends_at < $3, ends_at is not null)
                    when 'contains' then coalesce(starts_at < $2, $2 is not null)
                        and coalesce(ends_at > $3, $3 is not null)
                    when 'finishes' then ends_at is not distinct from $3
                        and coalesce(starts_at > $2, starts_at is not null)
                    when 'finished_by' then ends_at is not distinct from $3 and coalesce(starts_at < $2, $2 is not null)
                    when 'equals' then starts_at is not distinct from $2 and ends_at is not distinct from $3
                end
        ) r
    where $1 <> all
    ('{starts,started_by,equals,met_by,finishes,finished_by,equals,meets}'::text[])
    union all
    select (t.temporalsql_row).*
    from public.bookings_time_source() t
    where pg_catalog.num_nulls(starts_at, ends_at) <> 3
        and (
            case
                when starts_at > ends_at then null
                else temporalsql_writes._fork_node(
                    temporalsql_writes._backbone_unit(
                        temporalsql_writes._ordinal(coalesce(starts_at, '-infinity'::timestamp with time zone)), 26
                    ),
                    temporalsql_writes._backbone_unit(
                        temporalsql_writes._ordinal(coalesce(ends_at, 'infinity'::timestamp with time zone)), 26
                    )
                )
            end
        ) is null
        and coalesce(starts_at, '-infinity'::timestamp with time zone)
        between '-infinity'::timestamp with time zone and 'infinity'::timestamp with time zone
        and $1 <> all
    ('{starts,started_by,equals,met_by,finishes,finished_by,equals,meets}'::text[])
    and case
        $1
        when 'before' then ends_at < $2
        when 'after' then starts_at > $3
        when 'meets' then ends_at = $2
        when 'met_by' then starts_at = $3
        when 'overlaps' then coalesce(starts_at < $2, $2 is not null)
            and coalesce(ends_at > $2, true)
            and coalesce(ends_at < $3, ends_at is not null)
        when 'overlapped_by' then coalesce(starts_at > $2, starts_at is not null)
            and coalesce(starts_at < $3, true)
            and coalesce(ends_at > $3, $3 is not null)
        when 'starts' then starts_at is not distinct from $2 and coalesce(ends_at < $3, ends_at is not null)
        when 'started_by' then starts_at is not distinct from $2 and coalesce(ends_at > $3, $3 is not null)
        when 'during' then coalesce(starts_at > $2, starts_at is not null)
            and coalesce(ends_at < $3, ends_at is not null)
        when 'contains' then coalesce(starts_at < $2, $2 is not null) and coalesce(ends_at > $3, $3 is not null)
        when 'finishes' then ends_at is not distinct from $3 and coalesce(starts_at > $2, starts_at is not null)
        when 'finished_by' then ends_at is not distinct from $3 and coalesce(starts_at < $2, $2 is not null)
        when 'equals' then starts_at is not distinct from $2 and ends_at is not distinct from $3
    end
    union all
    select (t.temporalsql_row).*
    from public.bookings_time_source() t
    where $1 = any ('{starts,started_by,equals}'::text[])
        and starts_at = $2
        and case
            $1
            when 'before' then ends_at < $2
            when 'after' then starts_at > $3
            when 'meets' then ends_at = $2
            when 'met_by' then starts_at = $3
            when 'overlaps' then coalesce(starts_at < $2, $2 is not null)
                and coalesce(ends_at > $2, true)
                and coalesce(ends_at < $3, ends_at is not null)
            when 'overlapped_by' then coalesce(starts_at > $2, starts_at is not null)
                and coalesce(starts_at < $3, true)
                and coalesce(ends_at > $3, $3 is not null)
            when 'starts' then true and coalesce(ends_at < $3, ends_at is not null)
            when 'started_by' then true and coalesce(ends_at > $3, $3 is not null)
            when 'during' then coalesce(starts_at > $2, starts_at is not null)
                and coalesce(ends_at < $3, ends_at is not null)
            when 'contains' then coalesce(starts_at < $2, $2 is not null) and coalesce(ends_at > $3, $3 is not null)
            when 'finishes' then ends_at is not distinct from $3 and coalesce(starts_at > $2, starts_at is not null)
            when 'finished_by' then ends_at is not distinct from $3 and coalesce(starts_at < $2, $2 is not null)
            when 'equals' then true and ends_at is not distinct from $3
        end
    union all
    select (t.temporalsql_row).*
    from public.bookings_time_source() t
    where $1 = any ('{starts,started_by,equals}'::text[])
        and starts_at is null
        and $2 is null
        and case
            $1
            when 'before' then ends_at < $2
            when 'after' then starts_at > $3
            when 'meets' then ends_at = $2
            when 'met_by' then starts_at = $3
            when 'overlaps' then coalesce(starts_at < $2, $2 is not null)
                and coalesce(ends_at > $2, true)
                and coalesce(ends_at < $3, ends_at is not null)
            when 'overlapped_by' then coalesce(starts_at > $2, starts_at is not null)
                and coalesce(starts_at < $3, true)
                and coalesce(ends_at > $3, $3 is not null)
            when 'starts' then true and coalesce(ends_at < $3, ends_at is not null)
            when 'started_by' then true and coalesce(ends_at > $3, $3 is not null)
            when 'during' then coalesce(starts_at > $2, starts_at is not null)
                and coalesce(ends_at < $3, ends_at is not null)
            when 'contains' then coalesce(starts_at < $2, $2 is not null) and coalesce(ends_at > $3, $3 is not null)
            when 'finishes' then ends_at is not distinct from $3 and coalesce(starts_at > $2, starts_at is not null)
            when 'finished_by' then ends_at is not distinct from $3 and coalesce(starts_at < $2, $2 is not null)
            when 'equals' then true and ends_at is not distinct from $3
        end
    union all
    select (t.temporalsql_row).*
    from public.bookings_time_source() t
    where $1 = any ('{met_by}'::text[])
        and starts_at = $3
        and case
            $1
            when 'before' then ends_at < $2
            when 'after' then starts_at > $3
            when 'meets' then ends_at = $2
            when 'met_by' then true
            when 'overlaps' then coalesce(starts_at < $2, $2 is not null)
                and coalesce(ends_at > $2, true)
                and coalesce(ends_at < $3, ends_at is not null)
            when 'overlapped_by' then coalesce(starts_at > $2, starts_at is not null)
                and coalesce(starts_at < $3, true)
                and coalesce(ends_at > $3, $3 is not null)
            when 'starts' then starts_at is not distinct from $2 and coalesce(ends_at < $3, ends_at is not null)
            when 'started_by' then starts_at is not distinct from $2 and coalesce(ends_at > $3, $3 is not null)
            when 'during' then coalesce(starts_at > $2, starts_at is not null)
                and coalesce(ends_at < $3, ends_at is not null)
            when 'contains' then coalesce(starts_at < $2, $2 is not null) and coalesce(ends_at > $3, $3 is not null)
            when 'finishes' then ends_at is not distinct from $3 and coalesce(starts_at > $2, starts_at is not null)
            when 'finished_by' then ends_at is not distinct from $3 and coalesce(starts_at < $2, $2 is not null)
            when 'equals' then starts_at is not distinct from $2 and ends_at is not distinct from $3
        end
    union all
    select (t.temporalsql_row).*
    from public.bookings_time_source() t
    where $1 = any ('{finishes,finished_by}'::text[])
        and ends_at = $3
        and case
            $1
            when 'before' then ends_at < $2
            when 'after' then starts_at > $3
            when 'meets' then ends_at = $2
            when 'met_by' then starts_at = $3
            when 'overlaps' then coalesce(starts_at < $2, $2 is not null)
                and coalesce(ends_at > $2, true)
                and coalesce(ends_at < $3, ends_at is not null)
            when 'overlapped_by' then coalesce(starts_at > $2, starts_at is not null)
                and coalesce(starts_at < $3, true)
                and coalesce(ends_at > $3, $3 is not null)
            when 'starts' then starts_at is not distinct from $2 and coalesce(ends_at < $3, ends_at is not null)
            when 'started_by' then starts_at is not distinct from $2 and coalesce(ends_at > $3, $3 is not null)
            when 'during' then coalesce(starts_at > $2, starts_at is not null)
                and coalesce(ends_at < $3, ends_at is not null)
            when 'contains' then coalesce(starts_at < $2, $2 is not null) and coalesce(ends_at > $3, $3 is not null)
            when 'finishes' then true and coalesce(starts_at > $2, starts_at is not null)
            when 'finished_by' then true and coalesce(starts_at < $2, $2 is not null)
            when 'equals' then starts_at is not distinct from $2 and true
        end
    union all
    select (t.temporalsql_row).*
    from public.bookings_time_source() t
    where $1 = any ('{finishes,finished_by}'::text[])
        and ends_at is null
        and $3 is null
        and case
            $1
            when 'before' then ends_at < $2
            when 'after' then starts_at > $3
            when 'meets' then ends_at = $2
            when 'met_by' then starts_at = $3
            when 'overlaps' then coalesce(starts_at < $2, $2 is not null)
                and coalesce(ends_at > $2, true)
                and coalesce(ends_at < $3, ends_at is not null)
            when 'overlapped_by' then coalesce(starts_at > $2, starts_at is not null)
                and coalesce(starts_at < $3, true)
                and coalesce(ends_at > $3, $3 is not null)
            when 'starts' then starts_at is not distinct from $2 and coalesce(ends_at < $3, ends_at is not null)
            when 'started_by' then starts_at is not distinct from $2 and coalesce(ends_at > $3, $3 is not null)
            when 'during' then coalesce(starts_at > $2, starts_at is not null)
                and coalesce(ends_at < $3, ends_at is not null)
            when 'contains' then coalesce(starts_at < $2, $2 is not null) and coalesce(ends_at > $3, $3 is not null)
            when 'finishes' then true and coalesce(starts_at > $2, starts_at is not null)
            when 'finished_by' then true and coalesce(starts_at < $2, $2 is not null)
            when 'equals' then starts_at is not distinct from $2 and true
        end
    union all
    select (t.temporalsql_row).*
    from public.bookings_time_source() t
    where $1 = any ('{meets}'::text[])
        and ends_at = $2
        and case
            $1
            when 'before' then ends_at < $2
            when 'after' then starts_at > $3
            when 'meets' then true
            when 'met_by' then starts_at = $3
            when 'overlaps' then coalesce(starts_at < $2, $2 is not null)
                and coalesce(ends_at > $2, true)
                and coalesce(ends_at < $3, ends_at is not null)
            when 'overlapped_by' then coalesce(starts_at > $2, starts_at is not null)
                and coalesce(starts_at < $3, true)
                and coalesce(ends_at > $3, $3 is not null)
            when 'starts' then starts_at is not distinct from $2 and coalesce(ends_at < $3, ends_at is not null)
            when 'started_by' then starts_at is not distinct from $2 and coalesce(ends_at > $3, $3 is not null)
            when 'during' then coalesce(starts_at > $2, starts_at is not null)
                and coalesce(ends_at < $3, ends_at is not null)
            when 'contains' then coalesce(starts_at < $2, $2 is not null) and coalesce(ends_at > $3, $3 is not null)
            when 'finishes' then ends_at is not distinct from $3 and coalesce(starts_at > $2, starts_at is not null)
            when 'finished_by' then ends_at is not distinct from $3 and coalesce(starts_at < $2, $2 is not null)
            when 'equals' then starts_at is not distinct from $2 and ends_at is not distinct from $3
        end
) related
where temporalsql._is_relation($1)
$$;

CREATE OR REPLACE FUNCTION public.bookings_time_source(
    temporalsql.run_drop_index_first DEFAULT NULL::temporalsql.run_drop_index_first
)
RETURNS SETOF bookings_time_source
LANGUAGE sql STABLE
BEGIN ATOMIC
    SELECT t.*::bookings AS t, t.starts_at, t.ends_at
    FROM bookings t
    WHERE (
        temporalsql._has_name_when_planned('bookings'::regclass, ARRAY['public'::text, 'bookings'::text])
        OR (to_regclass('public.bookings'::text) IS NULL)
        OR temporalsql._require_live_table(
            'public.bookings_time'::text, 'bookings'::regclass, 'public'::name, 'bookings'::name
        )
    );
END;

CREATE OR REPLACE FUNCTION public.bookings_time_top(
    "from" timestamp with time zone, "to" timestamp with time zone, type anycompatible, k bigint
)
RETURNS SETOF bookings
LANGUAGE plpgsql STABLE
AS $$
begin
    perform temporalsql._fail(
        'object_not_in_prerequisite_state',
        'temporal index ''bookings_time'' has no weight_column',
        'Drop the index and create it again with weight_column => ''...''.'
    );
end
$$;

CREATE OR REPLACE FUNCTION public.bookings_time_top_at(at timestamp with time zone, type anycompatible, k bigint)
RETURNS SETOF bookings
LANGUAGE plpgsql STABLE
AS $$
begin
    perform temporalsql._fail(
        'object_not_in_prerequisite_state',
        'temporal index ''bookings_time'' has no weight_column',
        'Drop the index and create it again with weight_column => ''...''.'
    );
end
$$;

CREATE OR REPLACE FUNCTION public.bookings_time_top_periods(
    window_from timestamp with time zone, window_to timestamp with time zone, type anycompatible, k bigint
)
RETURNS SETOF bookings
LANGUAGE plpgsql STABLE
AS $$
begin
    perform temporalsql._fail(
        'object_not_in_prerequisite_state',
        'temporal index ''bookings_time'' has no weight_column',
        'Drop the index and create it again with weight_column => ''...''.'
    );
end
$$;

CREATE OR REPLACE FUNCTION public.bookings_time_valued(
    "from" timestamp with time zone, "to" timestamp with time zone, min anycompatible, max anycompatible
)
RETURNS SETOF bookings
LANGUAGE plpgsql STABLE
AS $$
begin
    perform temporalsql._fail(
        'object_not_in_prerequisite_state',
        'temporal index ''bookings_time'' has no value_column',
        'Drop the index and create it again with value_column => ''...''.'
    );
end
$$;
