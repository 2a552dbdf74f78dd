-- Raises the error for bad input. Taking all three parts keeps a SQLSTATE and a remedy on each one.
create or replace function temporalsql._fail(condition text, message text, remedy text) returns void
language plpgsql as $$
begin
    raise using errcode = condition, message = message, hint = remedy;
end
$$;
