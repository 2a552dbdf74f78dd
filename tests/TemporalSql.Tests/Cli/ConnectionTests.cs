using Dapper;
using Npgsql;
using TemporalSql.Cli;
using TemporalSql.Cli.Input;

namespace TemporalSql.Tests.Cli;

public sealed class ConnectionTests(Server server) : ToolTest(server)
{
    [Theory]
    [InlineData("postgresql://ann:p%40ss@db:6000/shop?sslmode=verify-full", "p@ss")]
    [InlineData("postgres://ann:p@s/s?w:#d@db:6000/shop?sslmode=verify-full", "p@s/s?w:#d")]
    [InlineData("jdbc:postgresql://db:6000/shop?user=ann&password=a@b&sslmode=verify-full", "a@b")]
    [InlineData(@"host=db port = 6000 dbname=shop user=ann password='it\'s; so' sslmode=verify-full", "it's; so")]
    [InlineData("host=db port=6000 dbname=shop user=ann password=a;b sslmode=verify-full", "a;b")]
    [InlineData("Host=db;Port=6000;Database=shop;Username=ann;Password='a; b';SSL Mode=VerifyFull", "a; b")]
    [InlineData("Server=db; Port=6000; Database=shop; User Id=ann; Password=x; SslMode=VerifyFull", "x")]
    [InlineData("Host=db; Port=6000; Database=shop; Username=ann; Password='x'; SslMode=VerifyFull", "x")]
    public void Read_TakesEveryFormOverTheVariables(string text, string password)
    {
        NpgsqlConnectionStringBuilder read =
            ConnectionSettings.Read(text, null, name => name is "PGHOST" or "PGUSER" or "PGTZ" ? "other" : null);
        Assert.Equal(
            ("db", 6000, "shop", "ann", password, SslMode.VerifyFull, "other"),
            (read.Host, read.Port, read.Database, read.Username, read.Password, read.SslMode, read.Timezone));
    }

    [Theory]
    [InlineData("postgresql://[::1]:6000/shop", "::1")]
    [InlineData("postgresql:///shop?host=/run/db", "/run/db")]
    [InlineData("postgresql://a:1,b:2/shop", "a:1,b:2")]
    public void Read_TakesOtherHosts(string text, string host) =>
        Assert.Equal(host, ConnectionSettings.Read(text, null, _ => null).Host);

    [Theory]
    [InlineData("postgresql://db/shop?schema=Sales&connection_limit=5&pool_timeout=2", "\"Sales\"", SslMode.Prefer)]
    [InlineData("postgresql://db/shop?schema=public&pgbouncer=true&statement_cache_size=0", null, SslMode.Prefer)]
    [InlineData("postgresql://db/shop?sslaccept=strict&sslmode=require", null, SslMode.VerifyFull)]
    [InlineData("postgres://db/shop?ssl=true&search_path=a&pool_max_conns=3&keepalives=1", "a", SslMode.Require)]
    [InlineData("jdbc:postgresql://db/shop?currentSchema=a,b&ssl=true&prepareThreshold=0", "a,b", SslMode.VerifyFull)]
    [InlineData("jdbc:postgresql://db/shop?sslmode=require&ssl=true&ApplicationName=x", null, SslMode.Require)]
    [InlineData("jdbc:postgresql://a,b/shop?targetServerType=preferSecondary&connectTimeout=3", null, SslMode.Prefer)]
    public void Read_TakesTheUrlsOfOtherClients(string text, string? path, SslMode encryption)
    {
        NpgsqlConnectionStringBuilder read = ConnectionSettings.Read(text, null, _ => null);
        Assert.Equal(("shop", path, encryption), (read.Database, read.SearchPath, read.SslMode));
    }

    [Theory]
    [InlineData("postgresql://ann:hunter2@db/shop?sslmod=require", "\"sslmod\"")]
    [InlineData("Server=tcp:db,1433;Database=shop;User Id=sa;Password=hunter2", "SQL Server")]
    [InlineData("Data Source=db;Initial Catalog=shop;Password=hunter2", "SQL Server")]
    [InlineData("Server=db;Database=shop;Password=hunter2;TrustServerCertificate=true", "SQL Server")]
    [InlineData("mysql://ann:hunter2@db/shop", "mysql://")]
    [InlineData("postgresql://ann:hunter2", "cannot be read")]
    [InlineData("Host=db;Password=a;hunter2", "cannot be read")]
    [InlineData("Host=db;Password=a;hunter2=x", "after its password")]
    [InlineData("host=db password=a hunter2", "holds a space")]
    [InlineData("host=db prot=1 password=hunter2", "\"prot\"")]
    [InlineData("host=db password=hunter2 port=x", "\"port\"")]
    [InlineData(" ", "empty")]
    public void Read_RefusesWithoutThePassword(string text, string cause)
    {
        ToolException error = Assert.Throws<ToolException>(() => ConnectionSettings.Read(text, null, _ => null));
        Assert.Contains(cause, error.Message);
        Assert.DoesNotContain("hunter2", error.Message + error.Remedy);
    }

    [Fact]
    public async Task Tool_ConnectsByUrlAndNeverPrintsAPassword()
    {
        NpgsqlConnectionStringBuilder to = new(Database);
        string Url(string? password) => $"postgresql://{to.Username}:{password}@{to.Host}:{to.Port}/{to.Database}";

        (await RunAsync("advise", "--connection", Url(to.Password))).Ends(0, "Nothing looks temporal");
        (await RunAsync("advise", Url(to.Password))).Ends(2, "looks like a connection string");
        (await RunAsync("advise", "-c", $"host={to.Host}", $"password={to.Password}")).Ends(2, "in quotes");
        (await RunAsync("advise", "--password", to.Password!)).Ends(2, "PGPASSWORD");
        (await RunAsync("advise", "-c", "-c", Url(to.Password))).Ends(2);

        ToolRun wrong =
            (await RunAsync("status", "--json", "-c", Url("hunter2"))).Ends(3, "password authentication failed");
        Assert.DoesNotContain("hunter2", wrong.Output + wrong.Error);
        Assert.Equal(3, (int)wrong.Json["exitCode"]!);
    }

    [Fact]
    public async Task Tool_TakesTheOptionsOfPsql()
    {
        NpgsqlConnectionStringBuilder to = new(Database);
        await Sql.ExecuteAsync("create table t (during daterange); create schema b; create table b.t (like t)");
        string url = $"postgresql://{to.Username}:{to.Password}@{to.Host}:{to.Port}/{to.Database}";
        string wrong = $"host={to.Host} port={to.Port} user=no_such_role dbname=no_such_database";

        (await RunAsync("advise", "t", "-d", $"{url}?schema=b")).Ends(0, "b.t (during)");
        (await RunAsync("advise", "t", "-c", $"{url}?schema=public")).Ends(0, "public.t (during)");
        string[] psql = ["-h", to.Host!, "-p", $"{to.Port}", "-U", to.Username!, "-d", to.Database!];
        (await RunAsync([.. psql, "advise", "-c", wrong])).Ends(0, "b.t (during)");
        (await RunAsync("advise", "-c", wrong, $"-h{to.Host}", $"-p{to.Port}", $"-U{to.Username}", $"-d{to.Database}"))
            .Ends(0, "b.t (during)");
        (await RunAsync("advise", "--dbname", "no_such_database")).Ends(3, "no_such_database");
        (await RunAsync("advise", "-p", to.Password!)).Ends(2, "not a port");
        foreach (string help in (string[])["-h", "advise -h", "-h advise", "index -h t", $"advise -h {to.Host}"])
        {
            (await RunAsync(help.Split(' '))).Ends(0, "Usage:");
        }
    }

    [Fact]
    public async Task Tool_ExplainsBadCommandLines()
    {
        (await RunAsync()).Ends(0, "advise");
        (await RunAsync("index", "--help")).Ends(0, "--partition-by");
        (await RunAsync("indx")).Ends(2, "indx", "temporalsql --help");
        (await RunAsync("index", "bookings")).Ends(2, "temporalsql index --help");
        (await RunAsync("status", "--jsno")).Ends(2, "no option --jsno");
        (await RunAsync("bench", "t", "--runs", "0")).Ends(2, "--runs is \"0\"");
        (await RunAsync("index", "t", "s", "e", "--layout", "gist")).Ends(2, "gist", "ritree");
        (await RunAsync("status")).Ends(4, "not installed", "temporalsql install");
    }
}
