using System.Diagnostics;
using Dapper;
using Npgsql;

namespace TemporalSql.Tests.Ado;

/// <summary>One player's tables, in a schema of their own, and a second session that works on them.</summary>
internal sealed class Stage : IAsyncDisposable
{
    private readonly string _home;
    private readonly string _role;

    private Stage(string connectionString, string home, string role)
    {
        (_home, _role, ConnectionString) = (home, role, $"{connectionString};Search Path={home}");
        Other = new($"{ConnectionString};Pooling=false");
    }

    public string ConnectionString { get; }

    public NpgsqlConnection Other { get; }

    /// <summary>Rows beyond the first 480 lie before the days that are asked about.</summary>
    public static async Task<Stage> CreateAsync(string connectionString, string home, string role, int rows)
    {
        Stage stage = new(connectionString, home, role);
        await stage.Other.OpenAsync();
        await stage.Other.ExecuteAsync($"""
            create schema {home};
            create schema {home}_front;
            create table rooms as select generate_series(0, 6) as room;
            create table b (id int primary key, room int check (room < 9), guest text, s timestamptz, e timestamptz);
            insert into b select i, abs(i) % 5, nullif('guest ' || i % 7, 'guest 3'),
                case when i <> 7 then timestamptz '2024-03-01Z' + i * interval '30 minutes' end,
                case when i < 0 or i % 89 <> 0
                    then timestamptz '2024-03-01Z' + (i + abs(i) % 13) * interval '30 minutes' end
            from generate_series({481 - rows}, 480) i;
            create view v as select id, s, e from b where room <> 1;
            create policy few on b using (room = 2);
            create table {home}_front.b as select * from b where id > 0 and id % 3 = 0;
            grant usage on schema {home}, {home}_front to public;
            grant select, update on b, v, rooms to {role};
            select temporalsql.track_changes(temporalsql.create_index('b', 's', 'e', partition_by => array['room']));
            analyze b, rooms
            """);
        return stage;
    }

    /// <summary>Puts this stage's names into a statement.</summary>
    public string Fill(string sql) => sql.Replace("HOME", _home).Replace("ROLE", _role);

    /// <summary>Takes them out of a message.</summary>
    public string Blank(string message) => message.Replace(_home, "HOME");

    public async Task ResetAsync()
    {
        foreach ((_, string undo) in Script.Migrations)
        {
            // It fails if there is nothing to undo.
            await Other.ExecuteAsync($"do $$ begin {Fill(undo)}; exception when undefined_column then end $$");
        }
    }

    /// <summary>Waits until a session waits for the table, or has long stood behind a cache's poll that does.</summary>
    public async Task UntilBlockedAsync(int process, Task statement)
    {
        for (Stopwatch behind = new(); !statement.IsCompleted && behind.ElapsedMilliseconds < 1000; await Task.Delay(2))
        {
            int[] waiting = [.. await Other.QueryAsync<int>(
                "select pid from pg_locks where not granted and pg_backend_pid() = any (pg_blocking_pids(pid))")];
            if (waiting.Contains(process))
            {
                return;
            }

            if (waiting.Length > 0)
            {
                behind.Start();
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        await Other.ExecuteAsync($"""
            drop schema {_home}, {_home}_front cascade;
            delete from temporalsql.indexes where schema_name = '{_home}'
            """);
        await Other.DisposeAsync();
    }
}
