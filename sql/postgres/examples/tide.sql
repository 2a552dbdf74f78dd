-- What TemporalSql generates for this empty table. GeneratedSqlTests keeps it current.
--
-- create table bookings (
--     id bigint primary key, room_id integer, kind text, price integer,
--     starts_at timestamptz, ends_at timestamptz);
-- select temporalsql.create_index('bookings', 'starts_at', 'ends_at', layout => 'tide');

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
AS $$
#variable_conflict use_column
<<here>>
declare
first_bucket bigint;
last_bucket bigint;
few bigint;
begin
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

CREATE OR REPLACE FUNCTION public.bookings_time_gaps(
    window_from timestamp with time zone, window_to timestamp with time zone
)
RETURNS TABLE("from" timestamp with time zone, "to" timestamp with time zone)
LANGUAGE sql STABLE
AS $$
select a."from", a."to" from public.bookings_time_alive($1, $2) a where a.rows = 0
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
    ('{}'::text[])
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
    ('{}'::text[])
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
