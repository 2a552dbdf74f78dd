using CsCheck;
using Dapper;
using Npgsql;

namespace TemporalSql.Tests.Sql.Guest;

/// <summary>
/// Random acts of administration among an ordinary role's writes. Each is done to the indexed table in schema app and
/// to a twin with no index in schema plain. What succeeds there must succeed here, and every answer must be right.
/// </summary>
public sealed class RandomAdministrationTests(Server server) : GuestTest(server)
{
    private const int Steps = 90;

    // $schema is either schema, and $role any role or PUBLIC.
    private static readonly string[] ActsOnBoth =
    [
        "revoke usage on schema $schema from $role",
        "grant usage on schema $schema to $role",
        "revoke all on all tables in schema $schema from $role",
        "grant all on all tables in schema $schema to $role",
        "revoke all on all functions in schema $schema from $role",
        "grant all on all functions in schema $schema to $role",
        "revoke all on all sequences in schema $schema from $role",
        "grant all on all sequences in schema $schema to $role",
        "alter default privileges in schema $schema grant all on tables to $role",
        "alter table $schema.t owner to $role",
        "alter table $schema.t rename to u; delete from $schema.u where id % 7 = 0; alter table $schema.u rename to t",
        "alter table $schema.t rename id to k; delete from $schema.t where k % 5 = 0; "
            + "alter table $schema.t rename k to id",
        "alter schema $schema rename to aside; delete from aside.t where id % 3 = 0; "
            + "alter schema aside rename to $schema",
        "truncate $schema.t",
        "alter table $schema.t disable trigger user",
        "alter table $schema.t enable trigger user",
        "set session_replication_role = replica; update $schema.t set e = e + 1; reset session_replication_role",
        "create or replace trigger stamp before update on $schema.t for each row execute function public.stamp()",
        "do $$ begin execute 'truncate ' || public.tables_in('$schema'); end $$",
        "do $$ begin execute public.for_each_table('$schema', 'delete from %s'); end $$",
        "do $$ begin execute public.for_each_table('$schema', 'alter table %s force row level security'); end $$",
    ];

    // These may fail, as when an earlier act has taken their object away.
    private static readonly string[] ActsOnOurs =
    [
        "revoke usage on schema temporalsql from $role",
        "revoke execute on all routines in schema temporalsql from $role",
        "revoke all on all tables in schema temporalsql from $role",
        "truncate temporalsql.indexes, temporalsql.format",
        "truncate app.t_time_changes",
        "delete from app.t_time_changes",
        "truncate app.t_time_counts",
        "delete from app.t_time_counts",
        "alter table app.t_time_pending rename to aside",
        "alter table app.aside rename to t_time_pending",
        "create or replace trigger refuse before insert on app.t_time_changes execute function public.refuse()",
        "create or replace trigger refuse before insert on app.t_time_counts execute function public.refuse()",
        "drop trigger refuse on app.t_time_changes",
        "create publication everything for all tables",
        "drop publication everything",
        "select * from temporalsql.verify('t_time')",
        "select temporalsql.repair('t_time')",
        "select temporalsql.track_changes('t_time')",
        "select temporalsql.rebuild('t_time')",
        "select temporalsql.settle('t_time')",
    ];

    private static readonly string[] Writes =
    [
        "insert into $target select i, i % 300, i % 300 + i % 70, i % 2, i from generate_series($n, $n + 19) i",
        "update $target set e = e + 11, w = w + 1 where id % 4 = $n % 4",
        "update $target set id = -id where id % 9 = $n % 9",
        "delete from $target where id % 11 = $n % 11",
    ];

    [Theory]
    [InlineData(1, "tide")]
    [InlineData(2, "ritree")]
    [InlineData(3, "tide")]
    public async Task Writes_SucceedAndAnswersAreRight(uint stream, string layout)
    {
        Role heir = await NewRoleAsync();
        await SetUpAsync(layout);
        TemporalDataSource db = await CachedAsync(Admin);
        Seeded random = new(stream);
        string Pick(params string[] choices) => choices[random.Next(Gen.Int[0, choices.Length - 1])];
        List<string> history = [];
        int written = 0;

        for (int step = 1; step <= Steps; step++)
        {
            string role = Pick(Owner.Name, Owner.Name, heir.Name, "public");
            string act = Pick([.. ActsOnBoth, .. ActsOnOurs]);
            string write = Pick(Writes)
                .Replace("$target", Pick("$schema.t", "public.$schema_view"))
                .Replace("$n", $"{1000 + 21 * step}");
            history.Add($"{act.Replace("$role", role)};\n{write};");
            try
            {
                _ = ActsOnOurs.Contains(act)
                    ? await SucceedsAsync(Admin, act.Replace("$role", role))
                    : await OnBothAsync(Admin, act.Replace("$role", role));
                written += await OnBothAsync(App, write) ? 1 : 0;

                Assert.Equal(await RowsAsync("plain"), await RowsAsync("app"));
                await AssertRightAsync(db);
            }
            catch (Exception error)
            {
                throw new InvalidOperationException($"After:\n{string.Join('\n', history)}", error);
            }
        }

        Assert.InRange(written, Steps / 2, Steps);
    }

    private static async Task<bool> SucceedsAsync(Role role, string statements)
    {
        try
        {
            await role.RunAsync(statements);
            return true;
        }
        catch (PostgresException)
        {
            return false;
        }
    }

    private static async Task<bool> OnBothAsync(Role role, string statements)
    {
        bool succeeds = await SucceedsAsync(role, statements.Replace("$schema", "plain"));
        if (succeeds)
        {
            await role.RunAsync(statements.Replace("$schema", "app"));
        }

        return succeeds;
    }

    private Task<IEnumerable<string>> RowsAsync(string schema) =>
        Admin.Sql.QueryAsync<string>($"select t::text from {schema}.t order by id");

    private Task SetUpAsync(string layout) => Admin.RunAsync($"""
        create function public.stamp() returns trigger language plpgsql as 'begin new.w := new.w + 3; return new; end';
        create function public.refuse() returns trigger language plpgsql as 'begin raise ''refused''; end';
        create function public.tables_in(home name) returns text
            return (select string_agg(format('%I.%I', home, tablename), ', ') from pg_tables where schemaname = home);
        create function public.for_each_table(home name, form text) returns text
            return (select string_agg(format(form, t), '; ') from string_to_table(public.tables_in(home), ', ') t);

        set role {Owner};
        create schema plain;
        create table plain.t (like app.t including all);
        insert into plain.t table app.t;
        grant usage on schema app, plain to public, {App};
        grant select, insert, update, delete on plain.t to {App};
        select temporalsql.track_changes(temporalsql.create_index('app.t', 's', 'e', layout => '{layout}',
            type_column => 'kind', weight_column => 'w', count_summary => true));
        reset role;

        create view public.app_view as table app.t;
        create view public.plain_view as table plain.t;
        grant all on public.app_view, public.plain_view to {App};
        """);
}
