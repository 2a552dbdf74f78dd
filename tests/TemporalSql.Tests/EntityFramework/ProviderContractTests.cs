using System.Reflection;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Migrations;
using TemporalSql.EntityFrameworkCore;
using TemporalSql.EntityFrameworkCore.Migrations;

namespace TemporalSql.Tests.EntityFramework;

/// <summary>Checks the parts of EF Core's provider interfaces and metadata that change between its versions.</summary>
public sealed class ProviderContractTests
{
    /// <summary>A new member with a default implementation would compile, and bypass the wrapped service.</summary>
    [Theory]
    [InlineData(typeof(ModelDiffer), typeof(IMigrationsModelDiffer))]
    [InlineData(typeof(SqlGenerator), typeof(IMigrationsSqlGenerator))]
    [InlineData(typeof(LastInterceptor), typeof(IInterceptors))]
    public void ReplacementService_ImplementsEveryInterfaceMember(Type replacement, Type contract)
    {
        IEnumerable<MethodInfo> methods = contract.GetInterfaces().Append(contract)
            .SelectMany(each => replacement.GetInterfaceMap(each).TargetMethods);
        Assert.All(methods, method => Assert.Equal(replacement, method.DeclaringType));
    }

    [Theory]
    [InlineData("TPT", "table=Rental start=Period_From end=Period_Until")]
    [InlineData("TPC", "table=Bike start=Period_From end=Period_Until,table=Van start=Period_From end=Period_Until")]
    public void HasTemporalIndex_OnAnInheritedComplexProperty_IndexesEachTable(string strategy, string expected)
    {
        using ModelContext context = CreateContext(model =>
        {
            _ = strategy == "TPT"
                ? model.Entity<Rental>().UseTptMappingStrategy()
                : model.Entity<Rental>().UseTpcMappingStrategy();
            model.Entity<Rental>().ComplexProperty(rental => rental.Period);
        });

        IEnumerable<string> indexes = context.From(null)
            .Select(operation => operation["TemporalSql:CreateIndex"]).OfType<string[]>()
            .Select(arguments => string.Join(' ', arguments[1..]));
        Assert.Equal(expected.Split(','), indexes);
    }

    [Fact]
    public void HasTemporalIndex_OnAPropertyInAJsonColumn_NamesTheProperty()
    {
        using ModelContext context = CreateContext(
            model => model.Entity<Rental>().ComplexProperty(rental => rental.Period, period => period.ToJson()));

        InvalidOperationException error = Assert.Throws<InvalidOperationException>(() => context.From(null));
        Assert.Contains("\"Period.From\", which is not a column", error.Message);
    }

    private static ModelContext CreateContext(Action<ModelBuilder> configure) => new(
        options => options.UseNpgsql().UseTemporalSql(),
        model =>
        {
            model.Entity<Rental>().HasTemporalIndex(rental => rental.Period.From, rental => rental.Period.Until);
            model.Entity<Bike>();
            model.Entity<Van>();
            configure(model);
        });

    private sealed record Period(DateTime From, DateTime Until);

    private abstract record Rental(int Id)
    {
        public required Period Period { get; init; }
    }

    private sealed record Bike(int Id) : Rental(Id);

    private sealed record Van(int Id) : Rental(Id);
}
