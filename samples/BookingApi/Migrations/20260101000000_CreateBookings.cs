using System;
using Microsoft.EntityFrameworkCore.Migrations;
using Npgsql.EntityFrameworkCore.PostgreSQL.Metadata;

#nullable disable

namespace BookingApi.Migrations;

/// <inheritdoc />
public partial class _20260101000000_CreateBookings : Migration
{
    /// <inheritdoc />
    protected override void Up(MigrationBuilder migrationBuilder)
    {
        migrationBuilder.CreateTable(
            name: "Bookings",
            columns: table => new
            {
                Id = table.Column<long>(type: "bigint", nullable: false)
                    .Annotation("Npgsql:ValueGenerationStrategy", NpgsqlValueGenerationStrategy.IdentityByDefaultColumn),
                Room = table.Column<int>(type: "integer", nullable: false),
                Guest = table.Column<string>(type: "text", nullable: false),
                Start = table.Column<DateTime>(type: "timestamp with time zone", nullable: false),
                End = table.Column<DateTime>(type: "timestamp with time zone", nullable: false)
            },
            constraints: table =>
            {
                table.PrimaryKey("PK_Bookings", x => x.Id);
            });

        migrationBuilder.AlterDatabase()
            .Annotation("TemporalSql:Install", true);

        migrationBuilder.AlterDatabase()
            .Annotation("TemporalSql:CreateIndex", new[] { "name=bookings_time", "table=Bookings", "start=Start", "end=End", "partition_by=Room", "track_changes=true" });
    }

    /// <inheritdoc />
    protected override void Down(MigrationBuilder migrationBuilder)
    {
        migrationBuilder.AlterDatabase()
            .Annotation("TemporalSql:DropIndex", new[] { "name=bookings_time" });

        migrationBuilder.AlterDatabase()
            .Annotation("TemporalSql:UninstallIfUnused", true);

        migrationBuilder.DropTable(
            name: "Bookings");
    }
}
