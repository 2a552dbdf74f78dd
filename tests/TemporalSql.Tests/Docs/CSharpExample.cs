using System.Data.Common;
using System.Globalization;
using System.Reflection;
using Dapper;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;
using Microsoft.EntityFrameworkCore.Migrations;
using Microsoft.EntityFrameworkCore.Migrations.Operations;
using Npgsql;

namespace TemporalSql.Tests.Docs;

/// <summary>Compiles a block as a program that sees only the public API, and runs it.</summary>
public static class CSharpExample
{
    // What a new console project has, and what the reader is taken to have declared. A block's own names hide these.
    // Noda Time is there since many who work with time use it, and no example may clash with its names.
    private const string Surroundings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        global using Manual;
        global using NodaTime;
        global using static Manual.Given;
        global using Console = Manual.Screen;

        using System.Data.Common;
        using Microsoft.EntityFrameworkCore.Migrations;
        using Microsoft.Extensions.DependencyInjection;
        using TemporalSql;

        namespace Manual;

        public sealed class Booking
        {
            public long Id { get; set; }
            public string? Kind { get; set; }
            public decimal Price { get; set; }
        }

        public static class Screen
        {
            public static void Write(object? value) => Printed.Write(value);
            public static void WriteLine(object? value = null) => Printed.WriteLine(value);
        }

        public static class Given
        {
            public static TextWriter Printed = null!;
            public static string connectionString = null!;
            public static TemporalDataSource db = null!;
            public static DbConnection connection = null!;
            public static MigrationBuilder migrationBuilder = null!;
            public static TemporalIndex<DateTime> bookings => db.Index<DateTime>("bookings_time");
            public static readonly DateTime from = new(2026, 3, 10, 9, 0, 0, DateTimeKind.Utc);
            public static readonly DateTime to = from.AddHours(8), t = from.AddHours(3);
            public static readonly int roomId = 3;
            public static readonly CancellationToken cancellationToken = default;
            public static readonly IServiceCollection services = new ServiceCollection();

            public static void Give(TextWriter a, string b, TemporalDataSource c, DbConnection d, MigrationBuilder e) =>
                (Printed, connectionString, db, connection, migrationBuilder) = (a, b, c, d, e);
        }
        """;

    private const string UsualUsings = """
        global using System.Data;
        global using System.Data.Common;
        global using Dapper;
        global using Microsoft.EntityFrameworkCore;
        global using Microsoft.EntityFrameworkCore.Migrations;
        global using Microsoft.Extensions.DependencyInjection;
        global using Microsoft.Extensions.Logging;
        global using Npgsql;
        global using TemporalSql;
        """;

    private static readonly MetadataReference[] References =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(IsForUsers)
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    /// <summary>Returns what the program wrote to the console.</summary>
    public static async Task<string> RunAsync(CodeBlock block, string database, NpgsqlConnection sql)
    {
        Assert.False(
            block.Code.Contains("Host=", StringComparison.OrdinalIgnoreCase),
            "An example must connect through connectionString, which names the test's server.");
        Assembly program = Compile(block);
        using StringWriter printed = new(CultureInfo.InvariantCulture);
        Routes routes = new();
        await using TemporalDataSource db = NpgsqlDataSource.Create(database).WithTemporalSql(
            options => (options.AlwaysRewrite, options.LoggerFactory) = (block.Has("accelerated"), routes));
        if (block.Has("accelerated"))
        {
            await db.Engine.Router.Catalog.RefreshAsync([new(null, "bookings")], []);
        }

        await using DbConnection connection = await db.OpenConnectionAsync();
        MigrationBuilder migration = new("Npgsql.EntityFrameworkCore.PostgreSQL");
        object[] given = [printed, database, db, connection, migration];
        program.GetType("Manual.Given")!.GetMethod("Give")!.Invoke(null, given);

        await Task.Run(() =>
        {
            CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
            program.EntryPoint!.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [Array.Empty<string>()], null);
        });
        foreach (MigrationOperation operation in migration.Operations)
        {
            await sql.ExecuteAsync(Assert.IsType<SqlOperation>(operation).Sql);
        }

        Assert.True(
            !block.Has("accelerated") || routes.Taken.Any(each => each.Route == StatementRoute.Index),
            $"{block.Place} sent nothing through the index: {string.Join(", ", routes.Taken)}");
        return printed.ToString();
    }

    /// <summary>Excludes Npgsql.DependencyInjection, which Aspire brings and whose methods Npgsql also has.</summary>
    private static bool IsForUsers(string assembly) => Path.GetFileName(assembly).Split('.')
        is ["System" or "netstandard" or "Dapper" or "NodaTime", ..]
        or ["Npgsql", not "DependencyInjection", ..]
        or ["Aspire" or "FluentMigrator" or "linq2db" or "NHibernate" or "SqlKata", ..]
        or ["Microsoft", "AspNetCore" or "Extensions" or "EntityFrameworkCore", ..]
        or ["TemporalSql", not ("Tests" or "Soak" or "Cli" or "SqlServer"), ..];

    private static Assembly Compile(CodeBlock block)
    {
        string code = block.Language == "diff" ? AfterTheChange(block.Code) : block.Code;
        SyntaxTree program = CSharpSyntaxTree.ParseText(code);

        // People paste the README's code, and take a block that shows any using directive to show them all.
        bool asShown = block.Place.StartsWith("README", StringComparison.Ordinal)
            || program.GetCompilationUnitRoot().Usings.Count > 0;
        CSharpCompilation compilation = CSharpCompilation.Create(
            $"Example{Guid.NewGuid():N}",
            [CSharpSyntaxTree.ParseText(Surroundings), CSharpSyntaxTree.ParseText(asShown ? "" : UsualUsings), program],
            References,
            new(OutputKind.ConsoleApplication, nullableContextOptions: NullableContextOptions.Enable));

        using MemoryStream image = new();
        EmitResult result = compilation.Emit(image);
        IEnumerable<Diagnostic> errors = result.Diagnostics.Where(found => found.Severity == DiagnosticSeverity.Error);
        Assert.True(result.Success, $"{block.Place} does not compile:\n{string.Join('\n', errors)}");
        return Assembly.Load(image.ToArray());
    }

    private static string AfterTheChange(string diff) =>
        string.Join('\n', diff.Split('\n').Where(line => line is not ['-', ..]).Select(line => line.TrimStart('+')));
}
