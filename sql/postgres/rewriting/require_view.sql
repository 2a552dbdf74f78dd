-- Fails unless a view can be inlined as the provider read it: the SHA-256 of its definition is digest, it is no
-- security barrier, and no relation that it names has row security.
-- It is volatile so that it reads the catalog as of now. An older snapshot shows a replaced row by its xmax.
create or replace function temporalsql._check_view(view regclass, digest text) returns boolean
language plpgsql volatile set search_path = pg_catalog, pg_temp as $$
begin
    if encode(sha256(convert_to(pg_get_viewdef(view), 'UTF8')), 'hex') is distinct from digest or exists (
        select from pg_rewrite r
        join pg_depend d on d.classid = 'pg_rewrite'::regclass and d.objid = r.oid and d.refclassid = 'pg_class'::regclass
        join pg_class c on c.oid = d.refobjid
        where r.ev_class = view and (
            c.relrowsecurity
            or c.oid = view and exists (
                select from pg_options_to_table(c.reloptions) o
                where case when o.option_name = 'security_barrier' then o.option_value::boolean end)
            or (r.xmax <> '0' or c.xmax <> '0') and current_setting('transaction_isolation') <> 'read committed'))
    then
        raise feature_not_supported using message = format('view %s has changed since TemporalSql read it', view);
    end if;
    return true;
end
$$;

-- Declared immutable so that the planner calls it, once. A change to the view or its tables invalidates the plan.
create or replace function temporalsql._require_view(view regclass, digest text) returns boolean
language plpgsql immutable as $$
begin
    return temporalsql._check_view(view, digest);
end
$$;
