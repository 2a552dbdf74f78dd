-- Raises 50600 for bad input, 50601 for a missing prerequisite, or 50602 for an unknown index.
--
-- Public procedures validate before they set XACT_ABORT, so that these errors leave the caller's transaction open.
-- Each body is a TRY block that rethrows, because execution would otherwise continue after a lock timeout.
create or alter procedure temporalsql._fail @number int, @a nvarchar(max), @value nvarchar(max), @b nvarchar(max)
as
begin
    -- THROW reads a percent sign as a format.
    declare @message nvarchar(2048) =
        replace(concat(@a, N' ''', left(isnull(@value, N'NULL'), 500), N''' ', @b), N'%', N'%%');
    throw @number, @message, 1;
end;
