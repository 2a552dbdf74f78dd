using TemporalSql.Cli.Advice;
using TemporalSql.Cli.Server;

namespace TemporalSql.Tests.Cli;

public sealed class PairingTests
{
    [Theory]
    [InlineData("signed offerstartdate offerenddate", "offerstartdate offerenddate")]
    [InlineData("birth_date visit_date entered visit_end_date", "visit_date visit_end_date")]
    [InlineData("visitdate billdate visitenddate", "visitdate visitenddate")]
    [InlineData("VisitDate BilledOn VisitEnd", "VisitDate VisitEnd")]
    [InlineData("date posted end_date", "date end_date")]
    [InlineData("posted dtStart dtEnd", "dtStart dtEnd")]
    [InlineData("posted datefrom dateto", "datefrom dateto")]
    [InlineData("posted PROMO_BEG_DT PROMO_END_DT", "PROMO_BEG_DT PROMO_END_DT")]
    [InlineData("posted pickupdate dropoffdate", "pickupdate dropoffdate")]
    [InlineData("posted timein timeout", "timein timeout")]
    [InlineData("posted effectivedate expirydate", "effectivedate expirydate")]
    [InlineData("posted date_debut date_fin", "date_debut date_fin")]
    [InlineData("loan_date due_date return_date", "loan_date return_date")]
    [InlineData("start_date issue_date created_at end_date", "start_date end_date")]
    [InlineData("created_at occurred_on end_date", "occurred_on end_date")]
    [InlineData("created_at updated_at expires_at", "created_at expires_at")]
    [InlineData("planStart realStart planEnd realEnd", "planStart planEnd, realStart realEnd")]
    [InlineData("stay_date bill_date stay_end_date bill_end_date", "bill_date bill_end_date, stay_date stay_end_date")]
    [InlineData("hire_date birth_date last_update", "hire_date birth_date")]
    [InlineData("order_date ship_date bill_date", "")]
    [InlineData("created_at updated_at", "")]
    [InlineData("ipfrom:bigint ipto:bigint fromid:bigint toid:bigint", "ipfrom ipto")]
    [InlineData("first_ip:inet last_ip:inet", "first_ip last_ip")]
    [InlineData("from_page:smallint to_page:smallint", "from_page to_page")]
    [InlineData("check_in nights:integer guests:integer", "check_in nights")]
    [InlineData("due_on days_overdue:integer length:integer", "")]
    public void In_PairsByName(string columns, string periods)
    {
        static UserColumn Column(string[] parts) =>
            new(parts[0], parts[0], parts.ElementAtOrDefault(1) ?? "date", MayBeNull: true, IsReference: false);

        List<PeriodColumns> found = Pairing.In([.. columns.Split(' ').Select(column => Column(column.Split(':')))]);
        Assert.Equal(periods, string.Join(", ", found.Select(period => string.Join(' ', period.Names)).Order()));
    }
}
