-- Whether a writer may now do upkeep for all: the number of times its transaction has, or else null.
-- Above READ COMMITTED upkeep could fail its commit. Stored triggers call this by name.
create or replace function temporalsql._chore_turn() returns integer
language plpgsql as $$
declare
    -- Each turn may take a subtransaction, and a session caches only 64 of those. Callers double their batch each
    -- turn, so the last turn clears 32,768 times as much as the first.
    most_turns constant integer := 16;
    counted constant text := substring(current_setting('temporalsql.upkeep_turns', true) from '^[0-9]{1,2}$');
    turn constant integer := coalesce(counted::integer, 0);
begin
    if turn >= most_turns or current_setting('transaction_isolation') <> 'read committed' then
        return null;
    end if;
    perform set_config('temporalsql.upkeep_turns', (turn + 1)::text, true);
    return turn;
end
$$;
