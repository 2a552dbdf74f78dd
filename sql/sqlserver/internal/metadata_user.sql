-- The execution context of _list_faults. It has no login and reads metadata only.
if database_principal_id(N'temporalsql_metadata') is null
    create user temporalsql_metadata without login;
grant view definition to temporalsql_metadata;
