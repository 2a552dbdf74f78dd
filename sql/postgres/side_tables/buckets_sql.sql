-- SQL for the count summary's rows, from rows (start_bucket, end_bucket, sign).
create or replace function temporalsql._buckets_sql(signed_rows text) returns text
language sql immutable
return format($sql$
            select v.bucket, sum(v.starts) as starts, sum(v.ends) as ends
            from (%s) x,
                 lateral (values (x.start_bucket, x.sign, 0), (x.end_bucket, 0, x.sign)) v (bucket, starts, ends)
            group by v.bucket
            having sum(v.starts) <> 0 or sum(v.ends) <> 0$sql$, signed_rows);
