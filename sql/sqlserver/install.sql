-- Installs or refreshes TemporalSql in a database. From this folder:  sqlcmd -d <database> -i install.sql
-- Safe to run again. Needs db_owner.
:on error exit
set ansi_nulls, quoted_identifier, xact_abort on;
begin transaction;
go
-- Several application instances may start at once.
exec sys.sp_getapplock @Resource = N'temporalsql', @LockMode = 'Exclusive';
go
:r catalog.sql
go
:r internal/require_select.sql
go
:r internal/fail.sql
go
:r internal/columns.sql
go
:r internal/index_columns.sql
go
:r internal/find_index.sql
go
:r internal/check_column.sql
go
:r internal/check_column_names.sql
go
:r internal/check_masking.sql
go
:r internal/check_permissions.sql
go
:r internal/check_writers.sql
go
:r internal/lookup_obstacle.sql
go
:r internal/cache_obstacle.sql
go
:r internal/describe.sql
go
:r internal/choose_parts.sql
go
:r layouts/powers.sql
go
:r layouts/types.sql
go
:r layouts/ordinal_sql.sql
go
:r layouts/bound_sql.sql
go
:r layouts/names.sql
go
:r layouts/numbers.sql
go
:r layouts/entries.sql
go
:r layouts/tide.sql
go
:r layouts/ritree.sql
go
:r layouts/slots.sql
go
:r layouts/relations.sql
go
:r layouts/relation_lists.sql
go
:r layouts/queries.sql
go
:r layouts/parts.sql
go
:r layouts/script.sql
go
:r internal/faults.sql
go
:r internal/metadata_user.sql
go
:r internal/list_faults.sql
go
:r internal/drop_parts.sql
go
:r internal/build.sql
go
:r api/create_index.sql
go
:r api/drop_index.sql
go
:r api/rebuild.sql
go
:r api/refresh.sql
go
:r api/verify.sql
go
:r api/status.sql
go
:r api/track_changes.sql
go
:r upgrade.sql
go
:r grants.sql
go
commit;
go
