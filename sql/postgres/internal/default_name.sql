-- <table>_time, within the 51 bytes that leave room for the longest suffix, _overlapping.
-- A longer name is cut at a character and marked with a hash, so that two long names stay apart.
create or replace function temporalsql._default_name(table_name text) returns text
language sql stable
return case
    when octet_length(table_name) <= 46 then table_name
    else (select left(table_name, max(n)) from generate_series(1, 39) n where octet_length(left(table_name, n)) <= 39)
        || '_' || left(temporalsql._short_hash(table_name), 6)
end || '_time';
