-- The routines check the caller's rights on the table, and the DDL that they generate runs with the caller's rights.
grant select on schema::temporalsql to public;
grant execute on temporalsql._describe to public;
grant execute on temporalsql.create_index to public;
grant execute on temporalsql.drop_index to public;
grant execute on temporalsql.rebuild to public;
grant execute on temporalsql.refresh to public;
grant execute on temporalsql.verify to public;
grant execute on temporalsql.status to public;
grant execute on temporalsql.track_changes to public;
