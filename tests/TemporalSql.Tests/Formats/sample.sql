-- The database that each format's dump holds. To add one, run this after install.sql in an empty database, and then:
--   pg_dump --no-owner | grep -v '^\\.*restrict' | gzip -9n > <format>.sql.gz
create table t (id int primary key, room text, kind int, w numeric, s timestamptz, e timestamptz, r tstzrange,
    low float8, high float8);
insert into t
select i, 'room ' || i % 3, i % 2, i % 17, s, e, tstzrange(s, e, '(]'), i / 8.0, (i + i % 40) / 8.0
from generate_series(1, 200) i,
     lateral (select timestamptz '2026-01-01Z' + i * interval '1 hour') a (s),
     lateral (select case when i % 50 <> 0 then s + i % 40 * interval '1 hour' end) b (e);

select temporalsql.track_changes(temporalsql.create_index('t', 's', 'e', layout => 'tide',
    partition_by => array['room'], value_column => 'w', type_column => 'kind', weight_column => 'w',
    count_summary => true));
select temporalsql.create_index('t', 'r', name => 'ranged', layout => 'ritree');
select temporalsql.create_index('t', 'low', 'high', name => 'dense', bounds => '[]');

-- Leaves changes pending and logged.
begin isolation level repeatable read;
delete from t where id % 11 = 0;
commit;
