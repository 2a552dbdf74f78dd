using Dapper;
using Npgsql;
using TemporalSql.LocalPostgres;

namespace TemporalSql.Tests.Faults;

/// <summary>A database that belongs to a role of the same name, who is no superuser.</summary>
public sealed record Database(Cluster Cluster, string Name, string Password)
{
    public string Owner => As(Name);

    public string Admin =>
        new NpgsqlConnectionStringBuilder(Cluster.ConnectionString) { Database = Name, CommandTimeout = 300 }
            .ConnectionString;

    public static Database On(Cluster cluster) => new(cluster, Names.Unique("test_"), Names.Secret());

    /// <summary>For another role that has the same password.</summary>
    public string As(string role) =>
        new NpgsqlConnectionStringBuilder(Admin) { Username = role, Password = Password }.ConnectionString;

    public async Task<Database> CreateAsync()
    {
        await using NpgsqlConnection admin = new($"{Cluster.ConnectionString};Pooling=false");
        await admin.ExecuteAsync($"create role {Name} login password '{Password}'");
        await admin.ExecuteAsync($"create database {Name} owner {Name}");
        return this;
    }
}
