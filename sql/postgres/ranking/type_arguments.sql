-- The types in which the top-k functions take the type. An enum may also be given by its label.
create or replace function temporalsql._type_arguments(ix temporalsql.indexes) returns regtype[]
language sql stable
return case when ix.type_column is null then '{anycompatible}'::regtype[] else (
    select case t.typcategory
        when 'E' then array['text'::regtype, t.oid::regtype]
        when 'S' then '{text}'
        else '{bigint}' end
    from pg_type t where t.oid = temporalsql._column_type(ix.table_id, ix.type_column)) end;

-- SQL that says a row is of the type in such an argument, where null means any.
create or replace function temporalsql._same_type_sql(ix temporalsql.indexes, argument text) returns text
language sql stable
return case
    when ix.type_column is null then 'true'
    when cardinality(temporalsql._type_arguments(ix)) > 1
        then format('(%s is null or %s::text = %1$s::text)', argument, (temporalsql._ranking(ix)).type_key)
    else format('(%s is null or %s = %1$s)', argument, (temporalsql._ranking(ix)).type_key) end;

-- The type in which such an argument is passed on to _ranked.
create or replace function temporalsql._ranked_type(argument regtype) returns text
language sql stable
return case when argument = 'bigint'::regtype then 'bigint' else 'text' end;

-- Whether such an argument is the label of an enum, which no B-tree compares with the column.
create or replace function temporalsql._is_label(ix temporalsql.indexes, argument regtype) returns boolean
language sql stable
return argument = 'text'::regtype and cardinality(temporalsql._type_arguments(ix)) > 1;
