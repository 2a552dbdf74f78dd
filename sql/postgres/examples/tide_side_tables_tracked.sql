-- What TemporalSql generates for this empty table. GeneratedSqlTests keeps it current.
--
-- create table bookings (
--     id bigint primary key, room_id integer, kind text, price integer,
--     starts_at timestamptz, ends_at timestamptz);
-- select temporalsql.create_index('bookings', 'starts_at', 'ends_at', layout => 'tide',
--     type_column => 'kind', weight_column => 'price', count_summary => true);
-- select temporalsql.track_changes('bookings_time');

CREATE TABLE bookings_time_changes (xid xid8, pruned pg_snapshot, key1 bigint[]);

CREATE TABLE bookings_time_checkpoints (snapshot pg_snapshot, taken_at timestamp with time zone);

CREATE TABLE bookings_time_counts (bucket bigint, starts bigint, ends bigint);

CREATE TABLE bookings_time_pending (sign integer);

CREATE SEQUENCE bookings_time_log_lapses;

CREATE SEQUENCE bookings_time_side_lapses;

CREATE INDEX bookings_time_bulky ON bookings USING btree ((price IS NULL))
WHERE price IS NOT NULL AND LEAST(2001::bigint, COALESCE(octet_length(kind), 0)::bigint) = 2001;

CREATE INDEX bookings_time_changes_xid ON bookings_time_changes USING btree (xid);

CREATE INDEX bookings_time_ends ON bookings USING btree (ends_at);

CREATE INDEX bookings_time_slots ON bookings USING btree (
    kind,
    temporalsql_writes._slot(
        temporalsql_writes._ordinal(COALESCE(starts_at, '-infinity'::timestamp with time zone)),
        temporalsql_writes._ordinal(COALESCE(ends_at, 'infinity'::timestamp with time zone)),
        33,
        6
    ),
    price DESC,
    id,
    COALESCE(starts_at, '-infinity'::timestamp with time zone),
    COALESCE(ends_at, 'infinity'::timestamp with time zone)
)
WHERE price IS NOT NULL AND LEAST(2001::bigint, COALESCE(octet_length(kind), 0)::bigint) <> 2001;

CREATE INDEX bookings_time_starts ON bookings USING btree (starts_at);

CREATE INDEX bookings_time_subslots ON bookings USING btree (
    kind,
    (temporalsql_writes._ordinal(COALESCE(starts_at, '-infinity'::timestamp with time zone)) >> 29),
    price DESC,
    id,
    COALESCE(starts_at, '-infinity'::timestamp with time zone),
    COALESCE(ends_at, 'infinity'::timestamp with time zone)
)
WHERE price IS NOT NULL AND LEAST(2001::bigint, COALESCE(octet_length(kind), 0)::bigint) <> 2001;

CREATE INDEX bookings_time_tide ON bookings USING btree (
    (
        CASE
            WHEN starts_at > ends_at THEN '-1'::integer
            WHEN (
                starts_at >= '1901-01-01 00:00:00+00'::timestamp with time zone
                OR ends_at < '1901-01-01 00:00:00+00'::timestamp with time zone
                AND starts_at > '-infinity'::timestamp with time zone
            )
                AND ends_at < '128754-12-15 07:06:40+00'::timestamp with time zone
                THEN width_bucket(
                    ends_at - starts_at,
                    '{00:01:00,00:08:00,01:04:00,08:32:00,68:16:00,546:08:00,4369:04:00,34952:32:00,279620:16:00,280512:00:00}'::interval[]
                )
            ELSE 10
        END
    ),
    (
        CASE
            WHEN starts_at >= '1901-01-01 00:00:00+00'::timestamp with time zone
                OR ends_at < '1901-01-01 00:00:00+00'::timestamp with time zone
                AND starts_at > '-infinity'::timestamp with time zone THEN starts_at
            ELSE '-infinity'::timestamp with time zone
        END
    ),
    COALESCE(ends_at, 'infinity'::timestamp with time zone)
)
INCLUDE (ends_at, starts_at, id)
WHERE num_nulls(starts_at, ends_at) <> 3;

CREATE INDEX bookings_time_weights ON bookings USING btree (
    kind,
    price DESC,
    id,
    COALESCE(starts_at, '-infinity'::timestamp with time zone),
    COALESCE(ends_at, 'infinity'::timestamp with time zone)
)
INCLUDE (ends_at, starts_at)
WHERE price IS NOT NULL AND LEAST(2001::bigint, COALESCE(octet_length(kind), 0)::bigint) <> 2001;

CREATE STATISTICS public.bookings_time_statistics (ndistinct) ON (
    CASE
        WHEN starts_at > ends_at THEN '-1'::integer
        WHEN (
            starts_at >= '1901-01-01 00:00:00+00'::timestamp with time zone
            OR ends_at < '1901-01-01 00:00:00+00'::timestamp with time zone
            AND starts_at > '-infinity'::timestamp with time zone
        )
            AND ends_at < '128754-12-15 07:06:40+00'::timestamp with time zone
            THEN width_bucket(
                ends_at - starts_at,
                '{00:01:00,00:08:00,01:04:00,08:32:00,68:16:00,546:08:00,4369:04:00,34952:32:00,279620:16:00,280512:00:00}'::interval[]
            )
        ELSE 10
    END
),
(
    CASE
        WHEN starts_at >= '1901-01-01 00:00:00+00'::timestamp with time zone
            OR ends_at < '1901-01-01 00:00:00+00'::timestamp with time zone
            AND starts_at > '-infinity'::timestamp with time zone THEN starts_at
        ELSE '-infinity'::timestamp with time zone
    END
),
COALESCE(ends_at, 'infinity'::timestamp with time zone)
FROM bookings;

CREATE POLICY readers ON bookings_time_changes FOR
SELECT USING (
    (
        SELECT (
            has_table_privilege(('bookings'::regclass)::oid, 'select'::text)
            AND (NOT row_security_active(('bookings'::regclass)::oid))
        )
    )
);

CREATE POLICY readers ON bookings_time_checkpoints FOR
SELECT USING (
    (
        SELECT (
            has_table_privilege(('bookings'::regclass)::oid, 'select'::text)
            AND (NOT row_security_active(('bookings'::regclass)::oid))
        )
    )
);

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

CREATE TRIGGER bookings_time_delete AFTER DELETE ON bookings
REFERENCING OLD TABLE AS old_rows FOR EACH STATEMENT
EXECUTE FUNCTION bookings_time_log();

CREATE TRIGGER bookings_time_insert AFTER INSERT ON bookings
REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT
EXECUTE FUNCTION bookings_time_log();

CREATE TRIGGER bookings_time_row AFTER INSERT OR DELETE OR UPDATE ON bookings FOR EACH ROW
WHEN ('bookings_time_changes'::regclass IS NOT NULL AND 'bookings_time_log_lapses'::regclass IS NOT NULL)
EXECUTE FUNCTION bookings_time_log();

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

CREATE TRIGGER bookings_time_truncate AFTER TRUNCATE ON bookings FOR EACH STATEMENT
WHEN ('bookings_time_changes'::regclass IS NOT NULL AND 'bookings_time_log_lapses'::regclass IS NOT NULL)
EXECUTE FUNCTION bookings_time_log();

CREATE TRIGGER bookings_time_update AFTER UPDATE ON bookings
REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows FOR EACH STATEMENT
EXECUTE FUNCTION bookings_time_log();

CREATE TRIGGER temporalsql_watch AFTER DELETE OR UPDATE ON bookings_time_changes FOR EACH STATEMENT
WHEN (
    'bookings_time_changes'::regclass IS NOT NULL
    AND 'bookings_time_log_lapses'::regclass IS NOT NULL
    AND pg_trigger_depth() = 0
    AND current_setting('temporalsql.upkeep'::text, true) IS DISTINCT FROM 'on'::text
)
EXECUTE FUNCTION bookings_time_log();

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
            from pg_catalog.unnest(
                '{00:01:00,00:01:00,00:08:00,01:04:00,08:32:00,68:16:00,546:08:00,4369:04:00,34952:32:00,279620:16:00,280512:00:00,NULL}'::interval[]
            ) with ordinality p (max_length, n),
                lateral (
                    select greatest(starts_at, greatest($1, '-infinity'::timestamp with time zone)),
                        case
                            when (ends_at < least($2, 'infinity')) is not false then ends_at::timestamp with time zone
                        end
                    from public.bookings_time_source() t
                    where pg_catalog.num_nulls(starts_at, ends_at) <> 3
                        and (
                            case
                                when starts_at > ends_at then -1
                                when (
                                    starts_at >= '1901-01-01 00:00:00+00'::timestamp with time zone
                                    or ends_at < '1901-01-01 00:00:00+00'::timestamp with time zone
                                    and starts_at > '-infinity'::timestamp with time zone
                                )
                                    and ends_at < '128754-12-15 07:06:40+00'::timestamp with time zone
                                    then pg_catalog.width_bucket(
                                        ends_at - starts_at,
                                        '{00:01:00,00:08:00,01:04:00,08:32:00,68:16:00,546:08:00,4369:04:00,34952:32:00,279620:16:00,280512:00:00}'::interval[]
                                    )
                                else 10
                            end
                        ) = (p.n - 2)::integer
                        and (
                            case
                                when (
                                    starts_at >= '1901-01-01 00:00:00+00'::timestamp with time zone
                                    or ends_at < '1901-01-01 00:00:00+00'::timestamp with time zone
                                    and starts_at > '-infinity'::timestamp with time zone
                                )
                                    then starts_at
                                else '-infinity'::timestamp with time zone
                            end
                        )
                        between coalesce(
                            greatest(
                                $1, '4714-11-24 00:00:00+00 BC'::timestamp with time zone + p.max_length
                            ) - p.max_length,
                            '-infinity'::timestamp with time zone
                        )
                        and coalesce($2, 'infinity'::timestamp with time zone)
                        and coalesce(ends_at, 'infinity'::timestamp with time zone)
                        between coalesce($1, '-infinity'::timestamp with time zone)
                        and case when p.n > 0 then 'infinity'::timestamp with time zone end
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
                    order by null::integer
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
from pg_catalog.unnest(
    '{00:01:00,00:01:00,00:08:00,01:04:00,08:32:00,68:16:00,546:08:00,4369:04:00,34952:32:00,279620:16:00,280512:00:00,NULL}'::interval[]
) with ordinality p (max_length, n),
    lateral (
        select (t.temporalsql_row).*
        from public.bookings_time_source() t
        where pg_catalog.num_nulls(starts_at, ends_at) <> 3
            and (
                case
                    when starts_at > ends_at then -1
                    when (
                        starts_at >= '1901-01-01 00:00:00+00'::timestamp with time zone
                        or ends_at < '1901-01-01 00:00:00+00'::timestamp with time zone
                        and starts_at > '-infinity'::timestamp with time zone
                    )
                        and ends_at < '128754-12-15 07:06:40+00'::timestamp with time zone
                        then pg_catalog.width_bucket(
                            ends_at - starts_at,
                            '{00:01:00,00:08:00,01:04:00,08:32:00,68:16:00,546:08:00,4369:04:00,34952:32:00,279620:16:00,280512:00:00}'::interval[]
                        )
                    else 10
                end
            ) = (p.n - 2)::integer
            and (
                case
                    when (
                        starts_at >= '1901-01-01 00:00:00+00'::timestamp with time zone
                        or ends_at < '1901-01-01 00:00:00+00'::timestamp with time zone
                        and starts_at > '-infinity'::timestamp with time zone
                    )
                        then starts_at
                    else '-infinity'::timestamp with time zone
                end
            )
            between coalesce(
                greatest($1, '4714-11-24 00:00:00+00 BC'::timestamp with time zone + p.max_length) - p.max_length,
                '-infinity'::timestamp with time zone
            )
            and coalesce($1, 'infinity'::timestamp with time zone)
            and coalesce(ends_at, 'infinity'::timestamp with time zone)
            between coalesce($1, '-infinity'::timestamp with time zone)
            and case when p.n > 0 then 'infinity'::timestamp with time zone end
            and coalesce(starts_at <= $1, true)
            and coalesce(ends_at > $1, true)
        order by null::integer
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
            (
                (num_nulls(start, "end") <> 3)
                AND (
                    CASE
                        WHEN (start > "end") THEN '-1'::integer
                        WHEN (
                            (
                                (start >= '1901-01-01 00:00:00+00'::timestamp with time zone)
                                OR (
                                    ("end" < '1901-01-01 00:00:00+00'::timestamp with time zone)
                                    AND (start > '-infinity'::timestamp with time zone)
                                )
                            )
                            AND ("end" < '128754-12-15 07:06:40+00'::timestamp with time zone)
                        )
                            THEN width_bucket(
                                ("end" - start),
                                '{00:01:00,00:08:00,01:04:00,08:32:00,68:16:00,546:08:00,4369:04:00,34952:32:00,279620:16:00,280512:00:00}'::interval[]
                            )
                        ELSE 10
                    END = '-1'::integer
                )
                AND (
                    (
                        CASE
                            WHEN (
                                (start >= '1901-01-01 00:00:00+00'::timestamp with time zone)
                                OR (
                                    ("end" < '1901-01-01 00:00:00+00'::timestamp with time zone)
                                    AND (start > '-infinity'::timestamp with time zone)
                                )
                            )
                                THEN start
                            ELSE '-infinity'::timestamp with time zone
                        END
                        >= timezone(
                            '00:00:00'::interval,
                            (
                                GREATEST(
                                    timezone(
                                        '00:00:00'::interval, COALESCE("from", '-infinity'::timestamp with time zone)
                                    ),
                                    ('4714-11-24 00:00:00 BC'::timestamp without time zone + '00:01:00'::interval)
                                ) - '00:01:00'::interval
                            )
                        )
                    )
                    AND (
                        CASE
                            WHEN (
                                (start >= '1901-01-01 00:00:00+00'::timestamp with time zone)
                                OR (
                                    ("end" < '1901-01-01 00:00:00+00'::timestamp with time zone)
                                    AND (start > '-infinity'::timestamp with time zone)
                                )
                            )
                                THEN start
                            ELSE '-infinity'::timestamp with time zone
                        END
                        <= COALESCE("to", 'infinity'::timestamp with time zone)
                    )
                )
                AND (
                    COALESCE("end", 'infinity'::timestamp with time zone)
                    >= COALESCE("from", '-infinity'::timestamp with time zone)
                )
            )
            OR (
                (num_nulls(start, "end") <> 3)
                AND (
                    CASE
                        WHEN (start > "end") THEN '-1'::integer
                        WHEN (
                            (
                                (start >= '1901-01-01 00:00:00+00'::timestamp with time zone)
                                OR (
                                    ("end" < '1901-01-01 00:00:00+00'::timestamp with time zone)
                                    AND (start > '-infinity'::timestamp with time zone)
                                )
                            )
                            AND ("end" < '128754-12-15 07:06:40+00'::timestamp with time zone)
                        )
                            THEN width_bucket(
                                ("end" - start),
                                '{00:01:00,00:08:00,01:04:00,08:32:00,68:16:00,546:08:00,4369:04:00,34952:32:00,279620:16:00,280512:00:00}'::interval[]
                            )
                        ELSE 10
                    END = 0
                )
                AND (
                    (
                        CASE
                            WHEN (
                                (start >= '1901-01-01 00:00:00+00'::timestamp with time zone)
                                OR (
                                    ("end" < '1901-01-01 00:00:00+00'::timestamp with time zone)
                                    AND (start > '-infinity'::timestamp with time zone)
                                )
                            )
                                THEN start
                            ELSE '-infinity'::timestamp with time zone
                        END
                        >= timezone(
                            '00:00:00'::interval,
                            (
                                GREATEST(
                                    timezone(
                                        '00:00:00'::interval, COALESCE("from", '-infinity'::timestamp with time zone)
                                    ),
                                    ('4714-11-24 00:00:00 BC'::timestamp without time zone + '00:01:00'::interval)
                                ) - '00:01:00'::interval
                            )
                        )
                    )
                    AND (
                        CASE
                            WHEN (
                                (start >= '1901-01-01 00:00:00+00'::timestamp with time zone)
                                OR (
                                    ("end" < '1901-01-01 00:00:00+00'::timestamp with time zone)
                                    AND (start > '-infinity'::timestamp with time zone)
                                )
                            )
                                THEN start
                            ELSE '-infinity'::timestamp with time zone
                        END
                        <= COALESCE("to", 'infinity'::timestamp with time zone)
                    )
                )
                AND (
                    COALESCE("end", 'infinity'::timestamp with time zone)
                    >= COALESCE("from", '-infinity'::timestamp with time zone)
                )
            )
            OR (
                (num_nulls(start, "end") <> 3)
                AND (
                    CASE
                        WHEN (start > "end") THEN '-1'::integer
                        WHEN (
                            (
                                (start >= '1901-01-01 00:00:00+00'::timestamp with time zone)
                                OR (
                                    ("end" < '1901-01-01 00:00:00+00'::timestamp with time zone)
                                    AND (start > '-infinity'::timestamp with time zone)
                                )
                            )
                            AND ("end" < '128754-12-15 07:06:40+00'::timestamp with time zone)
                        )
                            THEN width_bucket(
                                ("end" - start),
                                '{00:01:00,00:08:00,01:04:00,08:32:00,68:16:00,546:08:00,4369:04:00,34952:32:00,279620:16:00,280512:00:00}'::interval[]
                            )
                        ELSE 10
                    END = 1
                )
                AND (
                    (
                        CASE
                            WHEN (
                                (start >= '1901-01-01 00:00:00+00'::timestamp with time zone)
                                OR (
                                    ("end" < '1901-01-01 00:00:00+00'::timestamp with time zone)
                                    AND (start > '-infinity'::timestamp with time zone)
                                )
                            )
                                THEN start
                            ELSE '-infinity'::timestamp with time zone
                        END
                        >= timezone(
                            '00:00:00'::interval,
                            (
                                GREATEST(
                                    timezone(
                                        '00:00:00'::interval, COALESCE("from", '-infinity'::timestamp with time zone)
                                    ),
                                    ('4714-11-24 00:00:00 BC'::timestamp without time zone + '00:08:00'::interval)
                                ) - '00:08:00'::interval
                            )
                        )
                    )
                    AND (
                        CASE
                            WHEN (
                                (start >= '1901-01-01 00:00:00+00'::timestamp with time zone)
                                OR (
                                    ("end" < '1901-01-01 00:00:00+00'::timestamp with time zone)
                                    AND (start > '-infinity'::timestamp with time zone)
                                )
                            )
                                THEN start
                            ELSE '-infinity'::timestamp with time zone
                        END
                        <= COALESCE("to", 'infinity'::timestamp with time zone)
                    )
                )
                AND (
                    COALESCE("end", 'infinity'::timestamp with time zone)
                    >= COALESCE("from", '-infinity'::timestamp with time zone)
                )
            )
            OR (
                (num_nulls(start, "end") <> 3)
                AND (
                    CASE
                        WHEN (start > "end") THEN '-1'::integer
                        WHEN (
                            (
                                (start >= '1901-01-01 00:00:00+00'::timestamp with time zone)
                                OR (
                                    ("end" < '1901-01-01 00:00:00+00'::timestamp with time zone)
                                    AND (start > '-infinity'::timestamp with time zone)
                                )
                            )
                            AND ("end" < '128754-12-15 07:06:40+00'::timestamp with time zone)
                        )
                            THEN width_bucket(
                                ("end" - start),
                                '{00:01:00,00:08:00,01:04:00,08:32:00,68:16:00,546:08:00,4369:04:00,34952:32:00,279620:16:00,280512:00:00}'::interval[]
                            )
                        ELSE 10
                    END = 2
                )
                AND (
                    (
                        CASE
                            WHEN (
                                (start >= '1901-01-01 00:00:00+00'::timestamp with time zone)
                                OR (
                                    ("end" < '1901-01-01 00:00:00+00'::timestamp with time zone)
                                    AND (start > '-infinity'::timestamp with time zone)
                                )
                            )
                                THEN start
                            ELSE '-infinity'::timestamp with time zone
                        END
                        >= timezone(
                            '00:00:00'::interval,
                            (
                                GREATEST(
                                    timezone(
                                        '00:00:00'::interval, COALESCE("from", '-infinity'::timestamp with time zone)
                                    ),
                                    ('4714-11-24 00:00:00 BC'::timestamp without time zone + '01:04:00'::interval)
                                ) - '01:04:00'::interval
                            )
                        )
                    )
                    AND (
                        CASE
                            WHEN (
                                (start >= '1901-01-01 00:00:00+00'::timestamp with time zone)
                                OR (
                                    ("end" < '1901-01-01 00:00:00+00'::timestamp with time zone)
                                    AND (start > '-infinity'::timestamp with time zone)
                                )
                            )
                                THEN start
                            ELSE '-infinity'::timestamp with time zone
                        END
                        <= COALESCE("to", 'infinity'::timestamp with time zone)
                    )
                )
                AND (
                    COALESCE("end", 'infinity'::timestamp with time zone)
                    >= COALESCE("from", '-infinity'::timestamp with time zone)
                )
            )
            OR (
                (num_nulls(start, "end") <> 3)
                AND (
                    CASE
                        WHEN (start > "end") THEN '-1'::integer
                        WHEN (
                            (
                                (start >= '1901-01-01 00:00:00+00'::timestamp with time zone)
                                OR (
                                    ("end" < '1901-01-01 00:00:00+00'::timestamp with time zone)
                                    AND (start > '-infinity'::timestamp with time zone)
                                )
                            )
                            AND ("end" < '128754-12-15 07:06:40+00'::timestamp with time zone)
                        )
                            THEN width_bucket(
                                ("end" - start),
                                '{00:01:00,00:08:00,01:04:00,08:32:00,68:16:00,546:08:00,4369:04:00,34952:32:00,279620:16:00,280512:00:00}'::interval[]
                            )
                        ELSE 10
                    END = 3
                )
                AND (
                    (
                        CASE
                            WHEN (
                                (start >= '1901-01-01 00:00:00+00'::timestamp with time zone)
                                OR (
                                    ("end" < '1901-01-01 00:00:00+00'::timestamp with time zone)
                                    AND (start > '-infinity'::timestamp with time zone)
                                )
                            )
                                THEN start
                            ELSE '-infinity'::timestamp with time zone
                        END
                        >= timezone(
                            '00:00:00'::interval,
                            (
                                GREATEST(
                                    timezone(
                                        '00:00:00'::interval, COALESCE("from", '-infinity'::timestamp with time zone)
                                    ),
                                    ('4714-11-24 00:00:00 BC'::timestamp without time zone + '08:32:00'::interval)
                                ) - '08:32:00'::interval
                            )
                        )
                    )
                    AND (
                        CASE
                            WHEN (
                                (start >= '1901-01-01 00:00:00+00'::timestamp with time zone)
                                OR (
                                    ("end" < '1901-01-01 00:00:00+00'::timestamp with time zone)
                                    AND (start > '-infinity'::timestamp with time zone)
                                )
                            )
                                THEN start
                            ELSE '-infinity'::timestamp with time zone
                        END
                        <= COALESCE("to", 'infinity'::timestamp with time zone)
                    )
                )
                AND (
                    COALESCE("end", 'infinity'::timestamp with time zone)
                    >= COALESCE("from", '-infinity'::timestamp with time zone)
                )
            )
            OR (
                (num_nulls(start, "end") <> 3)
                AND (
                    CASE
                        WHEN (start > "end") THEN '-1'::integer
                        WHEN (
                            (
                                (start >= '1901-01-01 00:00:00+00'::timestamp with time zone)
                                OR (
                                    ("end" < '1901-01-01 00:00:00+00'::timestamp with time zone)
                                    AND (start > '-infinity'::timestamp with time zone)
                                )
                            )
                            AND ("end" < '128754-12-15 07:06:40+00'::timestamp with time zone)
                        )
                            THEN width_bucket(
                                ("end" - start),
                                '{00:01:00,00:08:00,01:04:00,08:32:00,68:16:00,546:08:00,4369:04:00,34952:32:00,279620:16:00,280512:00:00}'::interval[]
                            )
                        ELSE 10
                    END = 4
                )
                AND (
                    (
                        CASE
                            WHEN (
                                (start >= '1901-01-01 00:00:00+00'::timestamp with time zone)
                                OR (
                                    ("end" < '1901-01-01 00:00:00+00'::timestamp with time zone)
                                    AND (start > '-infinity'::timestamp with time zone)
                                )
                            )
                                THEN start
                            ELSE '-infinity'::timestamp with time zone
                        END
                        >= timezone(
                            '00:00:00'::interval,
                            (
                                GREATEST(
                                    timezone(
                                        '00:00:00'::interval, COALESCE("from", '-infinity'::timestamp with time zone)
                                    ),
                                    ('4714-11-24 00:00:00 BC'::timestamp without time zone + '68:16:00'::interval)
                                ) - '68:16:00'::interval
                            )
                        )
                    )
                    AND (
                        CASE
                            WHEN (
                                (start >= '1901-01-01 00:00:00+00'::timestamp with time zone)
                                OR (
                                    ("end" < '1901-01-01 00:00:00+00'::timestamp with time zone)
                                    AND (start > '-infinity'::timestamp with time zone)
                                )
                            )
                                THEN start
                            ELSE '-infinity'::timestamp with time zone
                        END
                        <= COALESCE("to", 'infinity'::timestamp with time zone)
                    )
                )
                AND (
                    COALESCE("end", 'infinity'::timestamp with time zone)
                    >= COALESCE("from", '-infinity'::timestamp with time zone)
                )
            )
            OR (
                (num_nulls(start, "end") <> 3)
                AND (
                    CASE
                        WHEN (start > "end") THEN '-1'::integer
                        WHEN (
                            (
                                (start >= '1901-01-01 00:00:00+00'::timestamp with time zone)
                                OR (
                                    ("end" < '1901-01-01 00:00:00+00'::timestamp with time zone)
                                    AND (start > '-infinity'::timestamp with time zone)
                                )
                            )
                            AND ("end" < '128754-12-15 07:06:40+00'::timestamp with time zone)
                        )
                            THEN width_bucket(
                                ("end" - start),
                                '{00:01:00,00:08:00,01:04:00,08:32:00,68:16:00,546:08:00,4369:04:00,34952:32:00,279620:16:00,280512:00:00}'::interval[]
                            )
                        ELSE 10
                    END = 5
                )
                AND (
                    (
                        CASE
                            WHEN (
                                (start >= '1901-01-01 00:00:00+00'::timestamp with time zone)
                                OR (
                                    ("end" < '1901-01-01 00:00:00+00'::timestamp with time zone)
                                    AND (start > '-infinity'::timestamp with time zone)
                                )
                            )
                                THEN start
                            ELSE '-infinity'::timestamp with time zone
                        END
                        >= timezone(
                            '00:00:00'::interval,
                            (
                                GREATEST(
                                    timezone(
                                        '00:00:00'::interval, COALESCE("from", '-infinity'::timestamp with time zone)
                                    ),
                                    ('4714-11-24 00:00:00 BC'::timestamp without time zone + '546:08:00'::interval)
                                ) - '546:08:00'::interval
                            )
                        )
                    )
                    AND (
                        CASE
                            WHEN (
                                (start >= '1901-01-01 00:00:00+00'::timestamp with time zone)
                                OR (
                                    ("end" < '1901-01-01 00:00:00+00'::timestamp with time zone)
                                    AND (start > '-infinity'::timestamp with time zone)
                                )
                            )
                                THEN start
                            ELSE '-infinity'::timestamp with time zone
                        END
                        <= COALESCE("to", 'infinity'::timestamp with time zone)
                    )
                )
                AND (
                    COALESCE("end", 'infinity'::timestamp with time zone)
                    >= COALESCE("from", '-infinity'::timestamp with time zone)
                )
            )
            OR (
                (num_nulls(start, "end") <> 3)
                AND (
                    CASE
                        WHEN (start > "end") THEN '-1'::integer
                        WHEN (
                            (
                                (start >= '1901-01-01 00:00:00+00'::timestamp with time zone)
                                OR (
                                    ("end" < '1901-01-01 00:00:00+00'::timestamp with time zone)
                                    AND (start > '-infinity'::timestamp with time zone)
                                )
                            )
                            AND ("end" < '128754-12-15 07:06:40+00'::timestamp with time zone)
                        )
                            THEN width_bucket(
                                ("end" - start),
                                '{00:01:00,00:08:00,01:04:00,08:32:00,68:16:00,546:08:00,4369:04:00,34952:32:00,279620:16:00,280512:00:00}'::interval[]
                            )
                        ELSE 10
                    END = 6
                )
                AND (
                    (
                        CASE
                            WHEN (
                                (start >= '1901-01-01 00:00:00+00'::timestamp with time zone)
                                OR (
                                    ("end" < '1901-01-01 00:00:00+00'::timestamp with time zone)
                                    AND (start > '-infinity'::timestamp with time zone)
                                )
                            )
                                THEN start
                            ELSE '-infinity'::timestamp with time zone
                        END
                        >= timezone(
                            '00:00:00'::interval,
                            (
                                GREATEST(
                                    timezone(
                                        '00:00:00'::interval, COALESCE("from", '-infinity'::timestamp with time zone)
                                    ),
                                    ('4714-11-24 00:00:00 BC'::timestamp without time zone + '4369:04:00'::interval)
                                ) - '4369:04:00'::interval
                            )
                        )
                    )
                    AND (
                        CASE
                            WHEN (
                                (start >= '1901-01-01 00:00:00+00'::timestamp with time zone)
                                OR (
                                    ("end" < '1901-01-01 00:00:00+00'::timestamp with time zone)
                                    AND (start > '-infinity'::timestamp with time zone)
                                )
                            )
                                THEN start
                            ELSE '-infinity'::timestamp with time zone
                        END
                        <= COALESCE("to", 'infinity'::timestamp with time zone)
                    )
                )
                AND (
                    COALESCE("end", 'infinity'::timestamp with time zone)
                    >= COALESCE("from", '-infinity'::timestamp with time zone)
                )
            )
            OR (
                (num_nulls(start, "end") <> 3)
                AND (
                    CASE
                        WHEN (start > "end") THEN '-1'::integer
                        WHEN (
                            (
                                (start >= '1901-01-01 00:00:00+00'::timestamp with time zone)
                                OR (
                                    ("end" < '1901-01-01 00:00:00+00'::timestamp with time zone)
                                    AND (start > '-infinity'::timestamp with time zone)
                                )
                            )
                            AND ("end" < '128754-12-15 07:06:40+00'::timestamp with time zone)
                        )
                            THEN width_bucket(
                                ("end" - start),
                                '{00:01:00,00:08:00,01:04:00,08:32:00,68:16:00,546:08:00,4369:04:00,34952:32:00,279620:16:00,280512:00:00}'::interval[]
                            )
                        ELSE 10
                    END = 7
                )
                AND (
                    (
                        CASE
                            WHEN (
                                (start >= '1901-01-01 00:00:00+00'::timestamp with time zone)
                                OR (
                                    ("end" < '1901-01-01 00:00:00+00'::timestamp with time zone)
                                    AND (start > '-infinity'::timestamp with time zone)
                                )
                            )
                                THEN start
                            ELSE '-infinity'::timestamp with time zone
                        END
                        >= timezone(
                            '00:00:00'::interval,
                            (
                                GREATEST(
                                    timezone(
                                        '00:00:00'::interval, COALESCE("from", '-infinity'::timestamp with time zone)
                                    ),
                                    ('4714-11-24 00:00:00 BC'::timestamp without time zone + '34952:32:00'::interval)
                                ) - '34952:32:00'::interval
                            )
                        )
                    )
                    AND (
                        CASE
                            WHEN (
                                (start >= '1901-01-01 00:00:00+00'::timestamp with time zone)
                                OR (
                                    ("end" < '1901-01-01 00:00:00+00'::timestamp with time zone)
                                    AND (start > '-infinity'::timestamp with time zone)
                                )
                            )
                                THEN start
                            ELSE '-infinity'::timestamp with time zone
                        END
                        <= COALESCE("to", 'infinity'::timestamp with time zone)
                    )
                )
                AND (
                    COALESCE("end", 'infinity'::timestamp with time zone)
                    >= COALESCE("from", '-infinity'::timestamp with time zone)
                )
            )
            OR (
                (num_nulls(start, "end") <> 3)
                AND (
                    CASE
                        WHEN (start > "end") THEN '-1'::integer
                        WHEN (
                            (
                                (start >= '1901-01-01 00:00:00+00'::timestamp with time zone)
                                OR (
                                    ("end" < '1901-01-01 00:00:00+00'::timestamp with time zone)
                                    AND (start > '-infinity'::timestamp with time zone)
                                )
                            )
                            AND ("end" < '128754-12-15 07:06:40+00'::timestamp with time zone)
                        )
                            THEN width_bucket(
                                ("end" - start),
                                '{00:01:00,00:08:00,01:04:00,08:32:00,68:16:00,546:08:00,4369:04:00,34952:32:00,279620:16:00,280512:00:00}'::interval[]
                            )
                        ELSE 10
                    END = 8
                )
                AND (
                    (
                        CASE
                            WHEN (
                                (start >= '1901-01-01 00:00:00+00'::timestamp with time zone)
                                OR (
                                    ("end" < '1901-01-01 00:00:00+00'::timestamp with time zone)
                                    AND (start > '-infinity'::timestamp with time zone)
                                )
                            )
                                THEN start
                            ELSE '-infinity'::timestamp with time zone
                        END
                        >= timezone(
                            '00:00:00'::interval,
                            (
                                GREATEST(
                                    timezone(
                                        '00:00:00'::interval, COALESCE("from", '-infinity'::timestamp with time zone)
                                    ),
                                    ('4714-11-24 00:00:00 BC'::timestamp without time zone + '279620:16:00'::interval)
                                ) - '279620:16:00'::interval
                            )
                        )
                    )
                    AND (
                        CASE
                            WHEN (
                                (start >= '1901-01-01 00:00:00+00'::timestamp with time zone)
                                OR (
                                    ("end" < '1901-01-01 00:00:00+00'::timestamp with time zone)
                                    AND (start > '-infinity'::timestamp with time zone)
                                )
                            )
                                THEN start
                            ELSE '-infinity'::timestamp with time zone
                        END
                        <= COALESCE("to", 'infinity'::timestamp with time zone)
                    )
                )
                AND (
                    COALESCE("end", 'infinity'::timestamp with time zone)
                    >= COALESCE("from", '-infinity'::timestamp with time zone)
                )
            )
            OR (
                (num_nulls(start, "end") <> 3)
                AND (
                    CASE
                        WHEN (start > "end") THEN '-1'::integer
                        WHEN (
                            (
                                (start >= '1901-01-01 00:00:00+00'::timestamp with time zone)
                                OR (
                                    ("end" < '1901-01-01 00:00:00+00'::timestamp with time zone)
                                    AND (start > '-infinity'::timestamp with time zone)
                                )
                            )
                            AND ("end" < '128754-12-15 07:06:40+00'::timestamp with time zone)
                        )
                            THEN width_bucket(
                                ("end" - start),
                                '{00:01:00,00:08:00,01:04:00,08:32:00,68:16:00,546:08:00,4369:04:00,34952:32:00,279620:16:00,280512:00:00}'::interval[]
                            )
                        ELSE 10
                    END = 9
                )
                AND (
                    (
                        CASE
                            WHEN (
                                (start >= '1901-01-01 00:00:00+00'::timestamp with time zone)
                                OR (
                                    ("end" < '1901-01-01 00:00:00+00'::timestamp with time zone)
                                    AND (start > '-infinity'::timestamp with time zone)
                                )
                            )
                                THEN start
                            ELSE '-infinity'::timestamp with time zone
                        END
                        >= timezone(
                            '00:00:00'::interval,
                            (
                                GREATEST(
                                    timezone(
                                        '00:00:00'::interval, COALESCE("from", '-infinity'::timestamp with time zone)
                                    ),
                                    ('4714-11-24 00:00:00 BC'::timestamp without time zone + '280512:00:00'::interval)
                                ) - '280512:00:00'::interval
                            )
                        )
                    )
                    AND (
                        CASE
                            WHEN (
                                (start >= '1901-01-01 00:00:00+00'::timestamp with time zone)
                                OR (
                                    ("end" < '1901-01-01 00:00:00+00'::timestamp with time zone)
                                    AND (start > '-infinity'::timestamp with time zone)
                                )
                            )
                                THEN start
                            ELSE '-infinity'::timestamp with time zone
                        END
                        <= COALESCE("to", 'infinity'::timestamp with time zone)
                    )
                )
                AND (
                    COALESCE("end", 'infinity'::timestamp with time zone)
                    >= COALESCE("from", '-infinity'::timestamp with time zone)
                )
            )
            OR (
                (num_nulls(start, "end") <> 3)
                AND (
                    CASE
                        WHEN (start > "end") THEN '-1'::integer
                        WHEN (
                            (
                                (start >= '1901-01-01 00:00:00+00'::timestamp with time zone)
                                OR (
                                    ("end" < '1901-01-01 00:00:00+00'::timestamp with time zone)
                                    AND (start > '-infinity'::timestamp with time zone)
                                )
                            )
                            AND ("end" < '128754-12-15 07:06:40+00'::timestamp with time zone)
                        )
                            THEN width_bucket(
                                ("end" - start),
                                '{00:01:00,00:08:00,01:04:00,08:32:00,68:16:00,546:08:00,4369:04:00,34952:32:00,279620:16:00,280512:00:00}'::interval[]
                            )
                        ELSE 10
                    END = 10
                )
                AND (
                    (
                        CASE
                            WHEN (
                                (start >= '1901-01-01 00:00:00+00'::timestamp with time zone)
                                OR (
                                    ("end" < '1901-01-01 00:00:00+00'::timestamp with time zone)
                                    AND (start > '-infinity'::timestamp with time zone)
                                )
                            )
                                THEN start
                            ELSE '-infinity'::timestamp with time zone
                        END
                        >= '-infinity'::timestamp with time zone
                    )
                    AND (
                        CASE
                            WHEN (
                                (start >= '1901-01-01 00:00:00+00'::timestamp with time zone)
                                OR (
                                    ("end" < '1901-01-01 00:00:00+00'::timestamp with time zone)
                                    AND (start > '-infinity'::timestamp with time zone)
                                )
                            )
                                THEN start
                            ELSE '-infinity'::timestamp with time zone
                        END
                        <= COALESCE("to", 'infinity'::timestamp with time zone)
                    )
                )
                AND (
                    COALESCE("end", 'infinity'::timestamp with time zone)
                    >= COALESCE("from", '-infinity'::timestamp with time zone)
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
                from pg_catalog.unnest(
                    '{00:01:00,00:01:00,00:08:00,01:04:00,08:32:00,68:16:00,546:08:00,4369:04:00,34952:32:00,279620:16:00,280512:00:00,NULL}'::interval[]
                ) with ordinality p (max_length, n),
                    lateral (
                        select 1
                        from public.bookings_time_source() t
                        where pg_catalog.num_nulls(starts_at, ends_at) <> 3
                            and (
                                case
                                    when starts_at > ends_at then -1
                                    when (
                                        starts_at >= '1901-01-01 00:00:00+00'::timestamp with time zone
                                        or ends_at < '1901-01-01 00:00:00+00'::timestamp with time zone
                                        and starts_at > '-infinity'::timestamp with time zone
                                    )
                                        and ends_at < '128754-12-15 07:06:40+00'::timestamp with time zone
                                        then pg_catalog.width_bucket(
                                            ends_at - starts_at,
                                            '{00:01:00,00:08:00,01:04:00,08:32:00,68:16:00,546:08:00,4369:04:00,34952:32:00,279620:16:00,280512:00:00}'::interval[]
                                        )
                                    else 10
                                end
                            ) = (p.n - 2)::integer
                            and (
                                case
                                    when (
                                        starts_at >= '1901-01-01 00:00:00+00'::timestamp with time zone
                                        or ends_at < '1901-01-01 00:00:00+00'::timestamp with time zone
                                        and starts_at > '-infinity'::timestamp with time zone
                                    )
                                        then starts_at
                                    else '-infinity'::timestamp with time zone
                                end
                            )
                            between coalesce(
                                greatest(
                                    $1, '4714-11-24 00:00:00+00 BC'::timestamp with time zone + p.max_length
                                ) - p.max_length,
                                '-infinity'::timestamp with time zone
                            )
                            and coalesce($2, 'infinity'::timestamp with time zone)
                            and coalesce(ends_at, 'infinity'::timestamp with time zone)
                            between coalesce($1, '-infinity'::timestamp with time zone)
                            and case when p.n > 0 then 'infinity'::timestamp with time zone end
                            and coalesce(starts_at < $2, true)
                            and coalesce(ends_at > $1, true)
                        order by null::integer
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
                            when starts_at > ends_at then -1
                            when (
                                starts_at >= '1901-01-01 00:00:00+00'::timestamp with time zone
                                or ends_at < '1901-01-01 00:00:00+00'::timestamp with time zone
                                and starts_at > '-infinity'::timestamp with time zone
                            )
                                and ends_at < '128754-12-15 07:06:40+00'::timestamp with time zone
                                then pg_catalog.width_bucket(
                                    ends_at - starts_at,
                                    '{00:01:00,00:08:00,01:04:00,08:32:00,68:16:00,546:08:00,4369:04:00,34952:32:00,279620:16:00,280512:00:00}'::interval[]
                                )
                            else 10
                        end
                    ) = -1
                    and (
                        case
                            when (
                                starts_at >= '1901-01-01 00:00:00+00'::timestamp with time zone
                                or ends_at < '1901-01-01 00:00:00+00'::timestamp with time zone
                                and starts_at > '-infinity'::timestamp with time zone
                            )
                                then starts_at
                            else '-infinity'::timestamp with time zone
                        end
                    )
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
            from pg_catalog.unnest(
                '{00:01:00,00:01:00,00:08:00,01:04:00,08:32:00,68:16:00,546:08:00,4369:04:00,34952:32:00,279620:16:00,280512:00:00,NULL}'::interval[]
            ) with ordinality p (max_length, n),
                lateral (
                    select 1
                    from public.bookings_time_source() t
                    where pg_catalog.num_nulls(starts_at, ends_at) <> 3
                        and (
                            case
                                when starts_at > ends_at then -1
                                when (
                                    starts_at >= '1901-01-01 00:00:00+00'::timestamp with time zone
                                    or ends_at < '1901-01-01 00:00:00+00'::timestamp with time zone
                                    and starts_at > '-infinity'::timestamp with time zone
                                )
                                    and ends_at < '128754-12-15 07:06:40+00'::timestamp with time zone
                                    then pg_catalog.width_bucket(
                                        ends_at - starts_at,
                                        '{00:01:00,00:08:00,01:04:00,08:32:00,68:16:00,546:08:00,4369:04:00,34952:32:00,279620:16:00,280512:00:00}'::interval[]
                                    )
                                else 10
                            end
                        ) = (p.n - 2)::integer
                        and (
                            case
                                when (
                                    starts_at >= '1901-01-01 00:00:00+00'::timestamp with time zone
                                    or ends_at < '1901-01-01 00:00:00+00'::timestamp with time zone
                                    and starts_at > '-infinity'::timestamp with time zone
                                )
                                    then starts_at
                                else '-infinity'::timestamp with time zone
                            end
                        )
                        between coalesce(
                            greatest(
                                $1, '4714-11-24 00:00:00+00 BC'::timestamp with time zone + p.max_length
                            ) - p.max_length,
                            '-infinity'::timestamp with time zone
                        )
                        and coalesce($2, 'infinity'::timestamp with time zone)
                        and coalesce(ends_at, 'infinity'::timestamp with time zone)
                        between coalesce($1, '-infinity'::timestamp with time zone)
                        and case when p.n > 0 then 'infinity'::timestamp with time zone end
                        and coalesce(starts_at < $2, true)
                        and coalesce(ends_at > $1, true)
                    order by null::integer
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

CREATE OR REPLACE FUNCTION public.bookings_time_glance(known text)
RETURNS TABLE(snapshot text, newest xid8, same boolean)
LANGUAGE sql STABLE
AS $$
select pg_catalog.pg_current_snapshot()::text,
    (
        select l.xid
        from public.bookings_time_changes l
        where l.xid < pg_catalog.pg_snapshot_xmax(pg_catalog.pg_current_snapshot())
        order by l.xid desc
        limit 1
    ),
    case
        when pg_catalog.has_table_privilege('public.bookings'::regclass, 'select')
            and not pg_catalog.row_security_active('public.bookings'::regclass)
            and pg_catalog.has_sequence_privilege('public.bookings_time_log_lapses'::regclass, 'select')
            and pg_catalog.pg_sequence_last_value('public.bookings_time_log_lapses') is null
            and not exists (select from pg_catalog.pg_inherits h where h.inhrelid = 'public.bookings'::regclass)
            and pg_catalog.concat(
                current_user, pg_catalog.pg_table_is_visible('public.bookings'::regclass), $1
            ) = temporalsql._fingerprint_when_planned('public.bookings_time_poll', 'public.bookings')
            and array(
                select r.xmin
                from pg_catalog.pg_attribute r
                where r.ctid = any (
                    temporalsql._places_when_planned(
                        'pg_attribute',
                        'public.bookings',
                        'public.bookings_time_changes',
                        'public.bookings_time_log_lapses'
                    )
                )
                    and temporalsql._places_when_planned(
                        'pg_attribute',
                        'public.bookings',
                        'public.bookings_time_changes',
                        'public.bookings_time_log_lapses'
                    ) is not null
                union all
                select r.xmin
                from pg_catalog.pg_class r
                where r.ctid = any (
                    temporalsql._places_when_planned(
                        'pg_class', 'public.bookings', 'public.bookings_time_changes', 'public.bookings_time_log_lapses'
                    )
                )
                    and temporalsql._places_when_planned(
                        'pg_class', 'public.bookings', 'public.bookings_time_changes', 'public.bookings_time_log_lapses'
                    ) is not null
                union all
                select r.xmin
                from pg_catalog.pg_enum r
                where r.ctid = any (
                    temporalsql._places_when_planned(
                        'pg_enum', 'public.bookings', 'public.bookings_time_changes', 'public.bookings_time_log_lapses'
                    )
                )
                    and temporalsql._places_when_planned(
                        'pg_enum', 'public.bookings', 'public.bookings_time_changes', 'public.bookings_time_log_lapses'
                    ) is not null
                union all
                select r.xmin
                from pg_catalog.pg_trigger r
                where r.ctid = any (
                    temporalsql._places_when_planned(
                        'pg_trigger',
                        'public.bookings',
                        'public.bookings_time_changes',
                        'public.bookings_time_log_lapses'
                    )
                )
                    and temporalsql._places_when_planned(
                        'pg_trigger',
                        'public.bookings',
                        'public.bookings_time_changes',
                        'public.bookings_time_log_lapses'
                    ) is not null
            ) = temporalsql._versions_when_planned(
                'public.bookings', 'public.bookings_time_changes', 'public.bookings_time_log_lapses'
            )
            then true
        else (public.bookings_time_poll(null, null, 'public.bookings'::regclass)).fingerprint = $1
    end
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
    from pg_catalog.unnest(
        '{00:01:00,00:01:00,00:08:00,01:04:00,08:32:00,68:16:00,546:08:00,4369:04:00,34952:32:00,279620:16:00,280512:00:00,NULL}'::interval[]
    ) with ordinality p (max_length, n),
        lateral (
            select t.*
            from public.bookings t
            where pg_catalog.num_nulls(starts_at, ends_at) <> 3
                and (
                    case
                        when starts_at > ends_at then -1
                        when (
                            starts_at >= '1901-01-01 00:00:00+00'::timestamp with time zone
                            or ends_at < '1901-01-01 00:00:00+00'::timestamp with time zone
                            and starts_at > '-infinity'::timestamp with time zone
                        )
                            and ends_at < '128754-12-15 07:06:40+00'::timestamp with time zone
                            then pg_catalog.width_bucket(
                                ends_at - starts_at,
                                '{00:01:00,00:08:00,01:04:00,08:32:00,68:16:00,546:08:00,4369:04:00,34952:32:00,279620:16:00,280512:00:00}'::interval[]
                            )
                        else 10
                    end
                ) = (p.n - 2)::integer
                and (
                    case
                        when (
                            starts_at >= '1901-01-01 00:00:00+00'::timestamp with time zone
                            or ends_at < '1901-01-01 00:00:00+00'::timestamp with time zone
                            and starts_at > '-infinity'::timestamp with time zone
                        )
                            then starts_at
                        else '-infinity'::timestamp with time zone
                    end
                )
                between coalesce(
                    greatest($4, '4714-11-24 00:00:00+00 BC'::timestamp with time zone + p.max_length) - p.max_length,
                    '-infinity'::timestamp with time zone
                )
                and coalesce($5, 'infinity'::timestamp with time zone)
                and coalesce(ends_at, 'infinity'::timestamp with time zone)
                between coalesce($4, '-infinity'::timestamp with time zone)
                and case when p.n > 0 then 'infinity'::timestamp with time zone end
                and coalesce(starts_at <= $5, true)
                and coalesce(ends_at >= $4, true)
            order by null::integer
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
from rows
from (
    pg_catalog.unnest(
        '{NULL,NULL,00:01:00,00:08:00,01:04:00,08:32:00,68:16:00,546:08:00,4369:04:00,34952:32:00,279620:16:00,NULL}'::interval[]
    ),
    pg_catalog.unnest(
        '{00:01:00,00:01:00,00:08:00,01:04:00,08:32:00,68:16:00,546:08:00,4369:04:00,34952:32:00,279620:16:00,280512:00:00,NULL}'::interval[]
    )
) with ordinality p (min_length, max_length, n),
    lateral (
        select (t.temporalsql_row).*
        from public.bookings_time_source() t
        where pg_catalog.num_nulls(starts_at, ends_at) <> 3
            and (
                case
                    when starts_at > ends_at then -1
                    when (
                        starts_at >= '1901-01-01 00:00:00+00'::timestamp with time zone
                        or ends_at < '1901-01-01 00:00:00+00'::timestamp with time zone
                        and starts_at > '-infinity'::timestamp with time zone
                    )
                        and ends_at < '128754-12-15 07:06:40+00'::timestamp with time zone
                        then pg_catalog.width_bucket(
                            ends_at - starts_at,
                            '{00:01:00,00:08:00,01:04:00,08:32:00,68:16:00,546:08:00,4369:04:00,34952:32:00,279620:16:00,280512:00:00}'::interval[]
                        )
                    else 10
                end
            ) = case when (p.max_length > $3 and p.min_length <= $4) is not false then (p.n - 2)::integer end
            and (
                case
                    when (
                        starts_at >= '1901-01-01 00:00:00+00'::timestamp with time zone
                        or ends_at < '1901-01-01 00:00:00+00'::timestamp with time zone
                        and starts_at > '-infinity'::timestamp with time zone
                    )
                        then starts_at
                    else '-infinity'::timestamp with time zone
                end
            )
            between coalesce(
                greatest($1, '4714-11-24 00:00:00+00 BC'::timestamp with time zone + p.max_length) - p.max_length,
                '-infinity'::timestamp with time zone
            )
            and coalesce($2, 'infinity'::timestamp with time zone)
            and coalesce(ends_at, 'infinity'::timestamp with time zone)
            between coalesce($1, '-infinity'::timestamp with time zone)
            and case when p.n > 0 then 'infinity'::timestamp with time zone end
            and coalesce(starts_at < $2, true)
            and coalesce(ends_at > $1, true)
            and temporalsql._lasts(starts_at, ends_at, $3, $4)
        order by null::integer
    ) r
where true
$$;

CREATE OR REPLACE FUNCTION public.bookings_time_log()
RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER
SET search_path TO 'pg_catalog', 'pg_temp'
AS $$
declare
key1 bigint[];
turn integer;
nothing integer;
able boolean;
begin
    begin
        -- Opening a table makes the session take in what was altered meanwhile.
        nothing := pg_relation_is_updatable('pg_trigger', false);
        able := has_schema_privilege('public'::regnamespace, 'usage')
        and tg_relid = temporalsql_writes._vouched_when_planned(
            'public.bookings_time_log', array['public.bookings_time_changes']::regclass[]
        );
        if able is not true then
            able := has_schema_privilege('public'::regnamespace, 'usage')
            and pg_partition_root(tg_relid) = temporalsql_writes._vouched_when_planned(
                'public.bookings_time_log', array['public.bookings_time_changes']::regclass[]
            );
            if able is not true then
                able := temporalsql_writes._may_write(tg_relid, tg_name, '{public.bookings_time_changes}', '{}');
            end if;
        end if;
        if tg_name = 'bookings_time_insert' then
            key1 := array(select t.id from new_rows t limit 100001);
        elsif tg_name = 'bookings_time_update' then
            key1 := array(select t.id from old_rows t union all select t.id from new_rows t limit 100001);
        elsif tg_name = 'bookings_time_delete' then
            key1 := array(select t.id from old_rows t limit 100001);
        elsif tg_level = 'ROW' then
            key1 := case
                tg_op when 'INSERT' then array[new.id] when 'DELETE' then array[old.id] else array[old.id, new.id]
            end;
        end if;
    exception when others then
        key1 := null;
    end;
    if able is not true or key1[1] is null or key1[100001] is not null then
        if able is not true then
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
                        to_regclass('public.bookings_time_log_lapses')
                    )
                );
            exception when others then
                null;
            end;
            return null;
        elsif cardinality(key1) = 0 then
            return null;
        end if;
        key1 := null;
    end if;
    insert into public.bookings_time_changes values (default, null, key1);
    if get_byte(timestamptz_send(clock_timestamp()), 7) = 0 then
        begin
            turn := temporalsql._chore_turn();
            if turn is not null then
                perform temporalsql._prune('public', 'bookings_time', 1000 << turn);
            end if;
        exception when others then
            raise log 'TemporalSql could not prune a change log: %', sqlerrm;
        end;
    end if;
    return null;
end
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
from pg_catalog.unnest(
    '{00:01:00,00:01:00,00:08:00,01:04:00,08:32:00,68:16:00,546:08:00,4369:04:00,34952:32:00,279620:16:00,280512:00:00,NULL}'::interval[]
) with ordinality p (max_length, n),
    lateral (
        select (t.temporalsql_row).*
        from public.bookings_time_source() t
        where pg_catalog.num_nulls(starts_at, ends_at) <> 3
            and (
                case
                    when starts_at > ends_at then -1
                    when (
                        starts_at >= '1901-01-01 00:00:00+00'::timestamp with time zone
                        or ends_at < '1901-01-01 00:00:00+00'::timestamp with time zone
                        and starts_at > '-infinity'::timestamp with time zone
                    )
                        and ends_at < '128754-12-15 07:06:40+00'::timestamp with time zone
                        then pg_catalog.width_bucket(
                            ends_at - starts_at,
                            '{00:01:00,00:08:00,01:04:00,08:32:00,68:16:00,546:08:00,4369:04:00,34952:32:00,279620:16:00,280512:00:00}'::interval[]
                        )
                    else 10
                end
            ) = (p.n - 2)::integer
            and (
                case
                    when (
                        starts_at >= '1901-01-01 00:00:00+00'::timestamp with time zone
                        or ends_at < '1901-01-01 00:00:00+00'::timestamp with time zone
                        and starts_at > '-infinity'::timestamp with time zone
                    )
                        then starts_at
                    else '-infinity'::timestamp with time zone
                end
            )
            between coalesce(
                greatest($1, '4714-11-24 00:00:00+00 BC'::timestamp with time zone + p.max_length) - p.max_length,
                '-infinity'::timestamp with time zone
            )
            and coalesce($2, 'infinity'::timestamp with time zone)
            and coalesce(ends_at, 'infinity'::timestamp with time zone)
            between coalesce($1, '-infinity'::timestamp with time zone)
            and case when p.n > 0 then 'infinity'::timestamp with time zone end
            and coalesce(starts_at < $2, true)
            and coalesce(ends_at > $1, true)
        order by null::integer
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

CREATE OR REPLACE FUNCTION public.bookings_time_poll(
    since xid8, open xid8[], table_id oid, OUT snapshot text, OUT changed boolean, OUT fingerprint text
)
RETURNS record
LANGUAGE plpgsql STABLE
SET enable_seqscan TO 'off'
SET plan_cache_mode TO 'force_generic_plan'
SET lock_timeout TO '200ms'
SET jit TO 'off'
AS $$
begin
    select pg_current_snapshot()::text,
        exists (
            select
            from public.bookings_time_changes l
            where l.xid >= since and l.xid < pg_snapshot_xmax(pg_current_snapshot())
        )
        or exists (select from public.bookings_time_changes l where l.xid = any (open)),
        concat_ws(
            ' ',
            temporalsql._session(),
            c.oid,
            c.xmin,
            has_table_privilege(c.oid, 'select'),
            row_security_active(c.oid),
            pg_table_is_visible(c.oid),
            pg_relation_filenode('public.bookings_time_changes'),
            array(
                select concat(
                    a.xmin,
                    case
                        when a.atttypid >= temporalsql._first_user_oid() then temporalsql._label_versions(a.atttypid)
                    end
                )
                from pg_catalog.pg_attribute a
                where a.attrelid = c.oid and a.attnum > 0
                order by a.attnum
            ),
            array(select g.xmin from pg_catalog.pg_trigger g where g.tgrelid = c.oid order by g.tgname),
            array(
                select g.xmin
                from pg_catalog.pg_trigger g
                where g.tgrelid = 'public.bookings_time_changes'::regclass and g.tgname = 'temporalsql_watch'
            ),
            exists (select from pg_catalog.pg_inherits h where h.inhrelid = c.oid),
            case
                when c.oid is distinct from to_regclass('public.bookings')
                    then (
                        select temporalsql._find_replacement(i)::oid
                        from temporalsql.indexes i
                        where (i.schema_name, i.name) = ('public', 'bookings_time')
                    )
            end,
            case
                when c.relhassubclass
                    then array(
                        select concat_ws(
                            ' ',
                            p.oid,
                            p.xmin,
                            array(select h.xmin from pg_catalog.pg_inherits h where h.inhrelid = p.oid),
                            array(select g.xmin from pg_catalog.pg_trigger g where g.tgrelid = p.oid order by g.tgname)
                        )
                        from pg_catalog.pg_class p
                        where p.oid = any (array(select temporalsql._partitions(c.oid)))
                        order by p.oid
                    )::text
                when not c.relispartition and c.oid = to_regclass('public.bookings') then 'glance'
            end
        ) into snapshot,
        changed,
        fingerprint
    from pg_catalog.pg_class c
    where c.oid = table_id and not temporalsql._has_lapsed('public.bookings_time_log_lapses'::regclass);
end
$$;

CREATE OR REPLACE FUNCTION public.bookings_time_ranked(
    timestamp with time zone, timestamp with time zone, text, bigint, boolean
)
RETURNS SETOF bookings_time_source
LANGUAGE plpgsql STABLE ROWS 10
SET jit TO 'off'
SET plan_cache_mode TO 'force_generic_plan'
SET enable_seqscan TO 'off'
SET enable_bitmapscan TO 'off'
SET enable_hashagg TO 'off'
AS $$
#variable_conflict use_column
<<here>>
declare
quick boolean;
label record;
-- The window's ordinals, and how many edges of slots lie between them; null if the slot trees cannot serve it.
low bigint;
high bigint;
slots bigint;
-- Rows that start in this slot or later are read from the subslots, up to the last.
late_slot bigint;
last_subslot bigint;
begin
    if $4 is null or $4 <= 0 or null::text is not null then
        perform temporalsql._top_size($4, null::text, 'bookings_time');
        return;
    elsif $5 and $1 is null then
        return;
    end if;
    here.quick := $3 is not null
    and not exists (
        select
        from public.bookings_time_source() t
        where price is not null
            and least(2001, coalesce(pg_catalog.octet_length(kind::pg_catalog.text), 0)::bigint) = 2001
            and coalesce(starts_at <= $2, true)
            and coalesce(ends_at > $1, true)
    );
    here.low := temporalsql._ordinal($1);
    here.high := temporalsql._ordinal($2);
    if $1 < 'infinity'::timestamp with time zone
    and $2 > '-infinity'::timestamp with time zone
    and not pg_catalog.row_security_active(temporalsql._table_of((null::public.bookings_time_source).temporalsql_row))
    then
        here.slots := (here.high >> 33) - (here.low >> 33);
    end if;
    if $5 then
        if here.quick and $4 <= 1000 and (here.slots <= 1) is not true then
            return query
            select t.*
            from (
                select distinct x.key1
                from (
                    select x.*, pg_catalog.count(*) over () as matches
                    from (
                        select x.*
                        from (
                            select t.id as key1,
                                coalesce(starts_at <= $2, true) and coalesce(ends_at > $1, true) as passes
                            from public.bookings_time_source() t
                            where price is not null
                                and least(
                                    2001, coalesce(pg_catalog.octet_length(kind::pg_catalog.text), 0)::bigint
                                ) <> 2001
                                and kind::pg_catalog.text = $3
                            order by t.price desc, t.id
                            limit 64 + 32 * $4
                        ) x
                        where x.passes
                        limit $4
                    ) x
                ) x
                where x.matches = $4
            ) x,
                lateral (
                    select t.*
                    from public.bookings_time_source() t
                    where t.id = x.key1
                        and coalesce(
                            price is not null
                            and least(2001, coalesce(pg_catalog.octet_length(kind::pg_catalog.text), 0)::bigint) <> 2001
                            and kind::pg_catalog.text = $3,
                            false
                        )
                        and coalesce(starts_at <= $2, true)
                        and coalesce(ends_at > $1, true) offset 0
                ) t
            order by t.price desc, t.id
            limit $4;
            if found then
                return;
            end if;
        end if;
        if here.quick and here.slots < 1024 then
            here.last_subslot := here.high >> 29;
            here.late_slot := (here.last_subslot - 1) >> 4;
            return query with temporalsql_latest as materialized (
                select t.*
                from pg_catalog.generate_series(here.last_subslot - 1, here.last_subslot) l (temporalsql_list),
                    lateral (
                        select t.*
                        from public.bookings_time_source() t
                        where price is not null
                            and least(2001, coalesce(pg_catalog.octet_length(kind::pg_catalog.text), 0)::bigint) <> 2001
                            and kind::pg_catalog.text = $3
                            and coalesce(starts_at, '-infinity'::timestamp with time zone) <= $2
                            and coalesce(ends_at, 'infinity'::timestamp with time zone) > $1
                            and (
                                temporalsql_writes._ordinal(
                                    coalesce(starts_at, '-infinity'::timestamp with time zone)
                                ) >> 29
                            ) = l.temporalsql_list
                        order by t.price desc, t.id
                        limit $4
                    ) t
                order by t.price desc, t.id
                limit $4
            )
            select t.*
            from (
                select t.* from temporalsql_latest t
                union all
                select t.*
                from pg_catalog.generate_series(here.late_slot << 4, here.last_subslot - 2) l (temporalsql_list),
                    lateral (
                        select t.*
                        from public.bookings_time_source() t
                        where price is not null
                            and least(2001, coalesce(pg_catalog.octet_length(kind::pg_catalog.text), 0)::bigint) <> 2001
                            and kind::pg_catalog.text = $3
                            and coalesce(starts_at, '-infinity'::timestamp with time zone) <= $2
                            and coalesce(ends_at, 'infinity'::timestamp with time zone) > $1
                            and (
                                temporalsql_writes._ordinal(
                                    coalesce(starts_at, '-infinity'::timestamp with time zone)
                                ) >> 29
                            ) = l.temporalsql_list
                            and t.price
                            >= coalesce(
                                (select t.price from temporalsql_latest t offset $4 - 1), '-9223372036854775808'::bigint
                            )
                        order by t.price desc, t.id
                        limit $4
                    ) t
                union all
                select t.*
                from (
                    select pg_catalog.generate_series(
                        ((here.low >> 33) - c.reach) >> c.block_bits, (here.late_slot - 1) >> c.block_bits
                    ) << 6 | c.class
                    from (
                        values (0, 1, 0), (1, 4, 0), (2, 16, 2), (3, 64, 4), (4, 256, 6), (5, 1024, 8), (6, 4096, 10)
                    ) c (class, reach, block_bits)
                    union all
                    select -1
                ) l (temporalsql_list),
                    lateral (
                        select t.*
                        from public.bookings_time_source() t
                        where price is not null
                            and least(2001, coalesce(pg_catalog.octet_length(kind::pg_catalog.text), 0)::bigint) <> 2001
                            and kind::pg_catalog.text = $3
                            and coalesce(starts_at, '-infinity'::timestamp with time zone) <= $2
                            and coalesce(ends_at, 'infinity'::timestamp with time zone) > $1
                            and temporalsql_writes._slot(
                                temporalsql_writes._ordinal(coalesce(starts_at, '-infinity'::timestamp with time zone)),
                                temporalsql_writes._ordinal(coalesce(ends_at, 'infinity'::timestamp with time zone)),
                                33,
                                6
                            ) = l.temporalsql_list
                            and t.price
                            >= coalesce(
                                (select t.price from temporalsql_latest t offset $4 - 1), '-9223372036854775808'::bigint
                            )
                            and (
                                temporalsql_writes._ordinal(
                                    coalesce(starts_at, '-infinity'::timestamp with time zone)
                                ) >> 29
                            )
                            < here.late_slot << 4
                        order by t.price desc, t.id
                        limit $4
                    ) t
            ) t
            order by t.price desc, t.id
            limit $4;
            return;
        end if;
        return query
        select t.*
        from (
            select r.*
            from pg_catalog.unnest(
                '{00:01:00,00:01:00,00:08:00,01:04:00,08:32:00,68:16:00,546:08:00,4369:04:00,34952:32:00,279620:16:00,280512:00:00,NULL}'::interval[]
            ) with ordinality p (max_length, n),
                lateral (
                    select t.*
                    from public.bookings_time_source() t
                    where pg_catalog.num_nulls(starts_at, ends_at) <> 3
                        and (
                            case
                                when starts_at > ends_at then -1
                                when (
                                    starts_at >= '1901-01-01 00:00:00+00'::timestamp with time zone
                                    or ends_at < '1901-01-01 00:00:00+00'::timestamp with time zone
                                    and starts_at > '-infinity'::timestamp with time zone
                                )
                                    and ends_at < '128754-12-15 07:06:40+00'::timestamp with time zone
                                    then pg_catalog.width_bucket(
                                        ends_at - starts_at,
                                        '{00:01:00,00:08:00,01:04:00,08:32:00,68:16:00,546:08:00,4369:04:00,34952:32:00,279620:16:00,280512:00:00}'::interval[]
                                    )
                                else 10
                            end
                        ) = (p.n - 2)::integer
                        and (
                            case
                                when (
                                    starts_at >= '1901-01-01 00:00:00+00'::timestamp with time zone
                                    or ends_at < '1901-01-01 00:00:00+00'::timestamp with time zone
                                    and starts_at > '-infinity'::timestamp with time zone
                                )
                                    then starts_at
                                else '-infinity'::timestamp with time zone
                            end
                        )
                        between coalesce(
                            greatest(
                                $1, '4714-11-24 00:00:00+00 BC'::timestamp with time zone + p.max_length
                            ) - p.max_length,
                            '-infinity'::timestamp with time zone
                        )
                        and coalesce($2, 'infinity'::timestamp with time zone)
                        and coalesce(ends_at, 'infinity'::timestamp with time zone)
                        between coalesce($1, '-infinity'::timestamp with time zone)
                        and case when p.n > 0 then 'infinity'::timestamp with time zone end
                        and coalesce(starts_at <= $2, true)
                        and coalesce(ends_at > $1, true)
                    order by null::integer
                ) r
            where true
        ) t
        where price is not null and ($3 is null or kind::pg_catalog.text = $3)
        order by t.price desc, t.id
        limit $4;
    else
        if here.quick and $4 <= 1000 and (here.slots <= 1) is not true then
            return query
            select t.*
            from (
                select distinct x.key1
                from (
                    select x.*, pg_catalog.count(*) over () as matches
                    from (
                        select x.*
                        from (
                            select t.id as key1,
                                coalesce(starts_at < $2, true) and coalesce(ends_at > $1, true) as passes
                            from public.bookings_time_source() t
                            where price is not null
                                and least(
                                    2001, coalesce(pg_catalog.octet_length(kind::pg_catalog.text), 0)::bigint
                                ) <> 2001
                                and kind::pg_catalog.text = $3
                            order by t.price desc, t.id
                            limit 64 + 32 * $4
                        ) x
                        where x.passes
                        limit $4
                    ) x
                ) x
                where x.matches = $4
            ) x,
                lateral (
                    select t.*
                    from public.bookings_time_source() t
                    where t.id = x.key1
                        and coalesce(
                            price is not null
                            and least(2001, coalesce(pg_catalog.octet_length(kind::pg_catalog.text), 0)::bigint) <> 2001
                            and kind::pg_catalog.text = $3,
                            false
                        )
                        and coalesce(starts_at < $2, true)
                        and coalesce(ends_at > $1, true) offset 0
                ) t
            order by t.price desc, t.id
            limit $4;
            if found then
                return;
            end if;
        end if;
        if here.quick and here.slots < 1024 then
            here.last_subslot := here.high >> 29;
            here.late_slot := (here.last_subslot - 1) >> 4;
            return query with temporalsql_latest as materialized (
                select t.*
                from pg_catalog.generate_series(here.last_subslot - 1, here.last_subslot) l (temporalsql_list),
                    lateral (
                        select t.*
                        from public.bookings_time_source() t
                        where price is not null
                            and least(2001, coalesce(pg_catalog.octet_length(kind::pg_catalog.text), 0)::bigint) <> 2001
                            and kind::pg_catalog.text = $3
                            and coalesce(starts_at, '-infinity'::timestamp with time zone) < $2
                            and coalesce(ends_at, 'infinity'::timestamp with time zone) > $1
                            and (
                                temporalsql_writes._ordinal(
                                    coalesce(starts_at, '-infinity'::timestamp with time zone)
                                ) >> 29
                            ) = l.temporalsql_list
                        order by t.price desc, t.id
                        limit $4
                    ) t
                order by t.price desc, t.id
                limit $4
            )
            select t.*
            from (
                select t.* from temporalsql_latest t
                union all
                select t.*
                from pg_catalog.generate_series(here.late_slot << 4, here.last_subslot - 2) l (temporalsql_list),
                    lateral (
                        select t.*
                        from public.bookings_time_source() t
                        where price is not null
                            and least(2001, coalesce(pg_catalog.octet_length(kind::pg_catalog.text), 0)::bigint) <> 2001
                            and kind::pg_catalog.text = $3
                            and coalesce(starts_at, '-infinity'::timestamp with time zone) < $2
                            and coalesce(ends_at, 'infinity'::timestamp with time zone) > $1
                            and (
                                temporalsql_writes._ordinal(
                                    coalesce(starts_at, '-infinity'::timestamp with time zone)
                                ) >> 29
                            ) = l.temporalsql_list
                            and t.price
                            >= coalesce(
                                (select t.price from temporalsql_latest t offset $4 - 1), '-9223372036854775808'::bigint
                            )
                        order by t.price desc, t.id
                        limit $4
                    ) t
                union all
                select t.*
                from (
                    select pg_catalog.generate_series(
                        ((here.low >> 33) - c.reach) >> c.block_bits, (here.late_slot - 1) >> c.block_bits
                    ) << 6 | c.class
                    from (
                        values (0, 1, 0), (1, 4, 0), (2, 16, 2), (3, 64, 4), (4, 256, 6), (5, 1024, 8), (6, 4096, 10)
                    ) c (class, reach, block_bits)
                    union all
                    select -1
                ) l (temporalsql_list),
                    lateral (
                        select t.*
                        from public.bookings_time_source() t
                        where price is not null
                            and least(2001, coalesce(pg_catalog.octet_length(kind::pg_catalog.text), 0)::bigint) <> 2001
                            and kind::pg_catalog.text = $3
                            and coalesce(starts_at, '-infinity'::timestamp with time zone) < $2
                            and coalesce(ends_at, 'infinity'::timestamp with time zone) > $1
                            and temporalsql_writes._slot(
                                temporalsql_writes._ordinal(coalesce(starts_at, '-infinity'::timestamp with time zone)),
                                temporalsql_writes._ordinal(coalesce(ends_at, 'infinity'::timestamp with time zone)),
                                33,
                                6
                            ) = l.temporalsql_list
                            and t.price
                            >= coalesce(
                                (select t.price from temporalsql_latest t offset $4 - 1), '-9223372036854775808'::bigint
                            )
                            and (
                                temporalsql_writes._ordinal(
                                    coalesce(starts_at, '-infinity'::timestamp with time zone)
                                ) >> 29
                            )
                            < here.late_slot << 4
                        order by t.price desc, t.id
                        limit $4
                    ) t
            ) t
            order by t.price desc, t.id
            limit $4;
            return;
        end if;
        return query
        select t.*
        from (
            select r.*
            from pg_catalog.unnest(
                '{00:01:00,00:01:00,00:08:00,01:04:00,08:32:00,68:16:00,546:08:00,4369:04:00,34952:32:00,279620:16:00,280512:00:00,NULL}'::interval[]
            ) with ordinality p (max_length, n),
                lateral (
                    select t.*
                    from public.bookings_time_source() t
                    where pg_catalog.num_nulls(starts_at, ends_at) <> 3
                        and (
                            case
                                when starts_at > ends_at then -1
                                when (
                                    starts_at >= '1901-01-01 00:00:00+00'::timestamp with time zone
                                    or ends_at < '1901-01-01 00:00:00+00'::timestamp with time zone
                                    and starts_at > '-infinity'::timestamp with time zone
                                )
                                    and ends_at < '128754-12-15 07:06:40+00'::timestamp with time zone
                                    then pg_catalog.width_bucket(
                                        ends_at - starts_at,
                                        '{00:01:00,00:08:00,01:04:00,08:32:00,68:16:00,546:08:00,4369:04:00,34952:32:00,279620:16:00,280512:00:00}'::interval[]
                                    )
                                else 10
                            end
                        ) = (p.n - 2)::integer
                        and (
                            case
                                when (
                                    starts_at >= '1901-01-01 00:00:00+00'::timestamp with time zone
                                    or ends_at < '1901-01-01 00:00:00+00'::timestamp with time zone
                                    and starts_at > '-infinity'::timestamp with time zone
                                )
                                    then starts_at
                                else '-infinity'::timestamp with time zone
                            end
                        )
                        between coalesce(
                            greatest(
                                $1, '4714-11-24 00:00:00+00 BC'::timestamp with time zone + p.max_length
                            ) - p.max_length,
                            '-infinity'::timestamp with time zone
                        )
                        and coalesce($2, 'infinity'::timestamp with time zone)
                        and coalesce(ends_at, 'infinity'::timestamp with time zone)
                        between coalesce($1, '-infinity'::timestamp with time zone)
                        and case when p.n > 0 then 'infinity'::timestamp with time zone end
                        and coalesce(starts_at < $2, true)
                        and coalesce(ends_at > $1, true)
                    order by null::integer
                ) r
            where true
        ) t
        where price is not null and ($3 is null or kind::pg_catalog.text = $3)
        order by t.price desc, t.id
        limit $4;
    end if;
end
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
    from rows
    from (
        pg_catalog.unnest(
            '{NULL,NULL,00:01:00,00:08:00,01:04:00,08:32:00,68:16:00,546:08:00,4369:04:00,34952:32:00,279620:16:00,NULL}'::interval[]
        ),
        pg_catalog.unnest(
            '{00:01:00,00:01:00,00:08:00,01:04:00,08:32:00,68:16:00,546:08:00,4369:04:00,34952:32:00,279620:16:00,280512:00:00,NULL}'::interval[]
        )
    ) with ordinality p (min_length, max_length, n),
        lateral (
            select (t.temporalsql_row).*
            from public.bookings_time_source() t
            where pg_catalog.num_nulls(starts_at, ends_at) <> 3
                and (
                    case
                        when starts_at > ends_at then -1
                        when (
                            starts_at >= '1901-01-01 00:00:00+00'::timestamp with time zone
                            or ends_at < '1901-01-01 00:00:00+00'::timestamp with time zone
                            and starts_at > '-infinity'::timestamp with time zone
                        )
                            and ends_at < '128754-12-15 07:06:40+00'::timestamp with time zone
                            then pg_catalog.width_bucket(
                                ends_at - starts_at,
                                '{00:01:00,00:08:00,01:04:00,08:32:00,68:16:00,546:08:00,4369:04:00,34952:32:00,279620:16:00,280512:00:00}'::interval[]
                            )
                        else 10
                    end
                ) = nullif((p.n - 2)::integer, -1)
                and (
                    case
                        when (
                            starts_at >= '1901-01-01 00:00:00+00'::timestamp with time zone
                            or ends_at < '1901-01-01 00:00:00+00'::timestamp with time zone
                            and starts_at > '-infinity'::timestamp with time zone
                        )
                            then starts_at
                        else '-infinity'::timestamp with time zone
                    end
                )
                between greatest(
                    coalesce(
                        greatest(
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
                            '4714-11-24 00:00:00+00 BC'::timestamp with time zone + p.max_length
                        ) - p.max_length,
                        '-infinity'::timestamp with time zone
                    ),
                    case
                        when p.max_length is not null
                            or case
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
                            >= '1901-01-01 00:00:00+00'::timestamp with time zone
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
                )
                and least(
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
                    ),
                    greatest(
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
                        end,
                        '4714-11-24 00:00:00+00 BC'::timestamp with time zone + p.min_length
                    ) - p.min_length
                )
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
                    when p.n > 0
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
            order by null::integer
        ) r
    where $1 <> all
    ('{starts,started_by,equals,met_by,finishes,finished_by,equals,meets}'::text[])
    union all
    select (t.temporalsql_row).*
    from public.bookings_time_source() t
    where pg_catalog.num_nulls(starts_at, ends_at) <> 3
        and (
            case
                when starts_at > ends_at then -1
                when (
                    starts_at >= '1901-01-01 00:00:00+00'::timestamp with time zone
                    or ends_at < '1901-01-01 00:00:00+00'::timestamp with time zone
                    and starts_at > '-infinity'::timestamp with time zone
                )
                    and ends_at < '128754-12-15 07:06:40+00'::timestamp with time zone
                    then pg_catalog.width_bucket(
                        ends_at - starts_at,
                        '{00:01:00,00:08:00,01:04:00,08:32:00,68:16:00,546:08:00,4369:04:00,34952:32:00,279620:16:00,280512:00:00}'::interval[]
                    )
                else 10
            end
        ) = -1
        and (
            case
                when (
                    starts_at >= '1901-01-01 00:00:00+00'::timestamp with time zone
                    or ends_at < '1901-01-01 00:00:00+00'::timestamp with time zone
                    and starts_at > '-infinity'::timestamp with time zone
                )
                    then starts_at
                else '-infinity'::timestamp with time zone
            end
        )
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
    SELECT t.*::bookings AS t, t.starts_at, t.ends_at, t.kind, t.price, t.id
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
    "from" timestamp with time zone, "to" timestamp with time zone, type text, k bigint
)
RETURNS SETOF bookings
LANGUAGE sql STABLE
AS $$
select (r.temporalsql_row).* from public.bookings_time_ranked($1, $2, $3::text, $4, false) r
$$;

CREATE OR REPLACE FUNCTION public.bookings_time_top_at(at timestamp with time zone, type text, k bigint)
RETURNS SETOF bookings
LANGUAGE sql STABLE
AS $$
select (r.temporalsql_row).* from public.bookings_time_ranked($1, $1, $2::text, $3, true) r
$$;

CREATE OR REPLACE FUNCTION public.bookings_time_top_periods(
    window_from timestamp with time zone, window_to timestamp with time zone, type text, k bigint
)
RETURNS TABLE("from" timestamp with time zone, "to" timestamp with time zone, rank integer, key bigint, weight integer)
LANGUAGE plpgsql STABLE
SET jit TO 'off'
SET plan_cache_mode TO 'force_generic_plan'
AS $$
#variable_conflict use_column
<<here>>
declare
-- The questions: each a number of rows, and the edges of some stretches, which lie in edges from its place on.
wanted bigint[] := array[case when $4 > 0 then 16 + 4 * least($4, 1e9) else $4 end];
edges timestamp with time zone[] := array[greatest($1, '-infinity'::timestamp with time zone)];
places integer[] := array[1, 2];
asked integer := 0;
stretches timestamp with time zone[];
answer public.bookings_time_source[];
firsts timestamp with time zone[];
stops timestamp with time zone[];
kept integer[];
-- The rows kept from all the answers, and the question that each came from.
held public.bookings_time_source[];
held_by integer[];
unfilled integer;
groups integer;
begin
    while here.asked < pg_catalog.cardinality(here.wanted) loop
        here.asked := here.asked + 1;
        here.stretches := here.edges[here.places[here.asked] : here.places[here.asked + 1] - 1];
        select pg_catalog.array_agg(t.*),
            pg_catalog.array_agg(
                case
                    when (
                        greatest(starts_at, greatest($1, '-infinity'::timestamp with time zone)) < least($2, 'infinity')
                    ) is not false
                        and (
                            greatest(starts_at, greatest($1, '-infinity'::timestamp with time zone))
                            < case
                                when (ends_at < least($2, 'infinity')) is not false
                                    then ends_at::timestamp with time zone
                            end
                        ) is not false
                        then greatest(starts_at, greatest($1, '-infinity'::timestamp with time zone))
                end
            ),
            pg_catalog.array_agg(
                case when (ends_at < least($2, 'infinity')) is not false then ends_at::timestamp with time zone end
            ) into here.answer,
            here.firsts,
            here.stops
        from public.bookings_time_ranked(
            case when here.asked = 1 then $1 else here.stretches[1] end,
            coalesce(here.stretches[(pg_catalog.cardinality(here.stretches) + 1) / 2 * 2], $2),
            $3::text,
            here.wanted[here.asked],
            false
        ) t;
        continue
        when here.answer is null
            or ((greatest($1, '-infinity'::timestamp with time zone) < least($2, 'infinity')) is not false) is not true;
        select s.edges, s.kept into here.stretches, here.kept
        from temporalsql._sift(here.firsts, here.stops, $4, here.stretches) s;
        here.held := here.held || array(select here.answer[p.place] from pg_catalog.unnest(here.kept) p (place));
        here.held_by := here.held_by || pg_catalog.array_fill(here.asked, array[pg_catalog.cardinality(here.kept)]);
        continue when pg_catalog.cardinality(here.answer) < here.wanted[here.asked];
        here.unfilled := (pg_catalog.cardinality(here.stretches) + 1) / 2;
        here.groups := least(here.unfilled, 4);
        for g in 1 .. here.groups loop
            here.wanted := here.wanted || 8 * here.wanted[here.asked] / here.groups;
            here.edges := here.edges || here.stretches[(
                g - 1
            ) * here.unfilled / here.groups * 2 + 1 : g * here.unfilled / here.groups * 2];
            here.places := here.places || pg_catalog.cardinality(here.edges) + 1;
        end loop;
    end loop;
    -- Answers share rows. A table with no key may also hold equal rows, which count as often as one answer has them.
    if here.asked > 1 then
        here.held := array(
            select distinct on (x.standing, x.copy) here.held[x.place]
            from (
                select g.temporalsql_place as place,
                    pg_catalog.dense_rank() over (order by t.price desc, t.id, starts_at, ends_at) as standing,
                    pg_catalog.row_number() over answer - pg_catalog.rank() over answer as copy
                from pg_catalog.generate_subscripts(here.held, 1) g (temporalsql_place),
                    lateral (select (here.held[g.temporalsql_place]).* offset 0) t window answer as (
                        partition by here.held_by[g.temporalsql_place] order by t.price desc, t.id, starts_at, ends_at
                    )
            ) x
            order by x.standing, x.copy
        );
    end if;
    select pg_catalog.array_agg(
        case
            when (
                greatest(starts_at, greatest($1, '-infinity'::timestamp with time zone)) < least($2, 'infinity')
            ) is not false
                and (
                    greatest(starts_at, greatest($1, '-infinity'::timestamp with time zone))
                    < case
                        when (ends_at < least($2, 'infinity')) is not false then ends_at::timestamp with time zone
                    end
                ) is not false
                then greatest(starts_at, greatest($1, '-infinity'::timestamp with time zone))
        end
    ),
        pg_catalog.array_agg(
            case when (ends_at < least($2, 'infinity')) is not false then ends_at::timestamp with time zone end
        ) into here.firsts,
        here.stops
    from pg_catalog.unnest(here.held) t;
    return query
    select case when x.first = greatest($1, '-infinity'::timestamp with time zone) then $1 else x.first end,
        coalesce(x.stop, $2),
        x.rank,
        t.id::bigint,
        t.price::integer
    from temporalsql._rank_stretches(here.firsts, here.stops, $4) x, lateral (select (here.held[x.place]).* offset 0) t
    order by x.first, x.rank;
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
