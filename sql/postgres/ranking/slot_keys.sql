-- The expressions that the slot trees list rows by, and their parameters; all null without slots. Indexes store them,
-- so they can never change.
--   slot      a row's list in _slots (see _slot)
--   subslot   its list in _subslots: the sixteenth of a slot in which it starts, however long it lasts
create or replace function temporalsql._slot_keys(
    ix temporalsql.indexes, out slot text, out subslot text, out subslot_bits integer, out last_class integer)
language plpgsql stable set search_path = pg_catalog, pg_temp as $$
declare
    terms jsonb;
begin
    if ix.slot_bits is null then
        return;
    end if;

    -- At least one bit, so that the numbers of subslots can be subtracted.
    subslot_bits := greatest(1, ix.slot_bits - 4);
    last_class := (ix.slot_levels + 1) / 2;
    terms := temporalsql._terms(ix) || to_jsonb(temporalsql._ranking(ix))
        || jsonb_build_object('subslot_bits', subslot_bits, 'last_class', last_class);
    slot := temporalsql._render('temporalsql_writes._slot(temporalsql_writes._ordinal({first_key}), '
        'temporalsql_writes._ordinal({last_key}), {slot_bits}, {last_class})', terms);
    subslot := temporalsql._render('(temporalsql_writes._ordinal({first_key}) >> {subslot_bits})', terms);
end
$$;
