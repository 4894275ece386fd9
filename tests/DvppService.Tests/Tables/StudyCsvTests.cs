using System.Text;
using System.Text.Json;
using DvppService.Studies;
using DvppService.Tables;

namespace DvppService.Tests.Tables;

public class StudyCsvTests
{
    [Fact]
    public void Every_field_of_a_resource_is_a_column_that_lands_in_that_field()
    {
        var fields = typeof(ResourceContract).GetProperties().Where(field => field.CanWrite).ToList();
        var resource = Assert.Single(FleetCsv.Read(OneRow(fields.Select(field => field.Name))).Items);
        Assert.Equal(fields.Select((_, i) => $"{i + 1}"), fields.Select(field => $"{field.GetValue(resource)}"));
    }

    [Fact]
    public void Every_field_of_a_disturbance_is_a_column_that_lands_in_that_field()
    {
        var fields = typeof(DisturbanceContract).GetProperties().Where(field => field.CanWrite).ToList();
        var disturbance = Assert.Single(ForecastCsv.Read(OneRow(fields.Select(field => field.Name))).Items);
        Assert.Equal(fields.Select((_, i) => $"{i + 1}"), fields.Select(field => $"{field.GetValue(disturbance)}"));
    }

    [Fact]
    public void A_single_column_with_decimal_commas_is_a_forecast() =>
        Assert.Equal([-0.2, 0.125], ForecastCsv.Read("Power\n-0,2\n0,125\n"u8.ToArray()).Items.Select(step => step.Power));

    [Fact]
    public void Of_the_other_columns_only_those_with_numbers_are_pointed_out() =>
        Assert.Equal(["chance"], ForecastCsv.Read("power,remarks,chance\n-0.2,checked,0.5\n"u8.ToArray()).UnknownColumns);

    [Theory]
    [InlineData("power,windowS\n1,60\n2,30\n", "Line 3, column 'windowS': A forecast has one window length.")]
    [InlineData("minPower,probability\n1,1\n", "Line 1: The header has no column 'power'")]
    [InlineData("power,probability\n,0.5\n", "Line 2, column 'power': The cell is empty")]
    public void A_faulty_forecast_names_its_line(string text, string message) =>
        Assert.StartsWith(message, Assert.Throws<TableException>(() => ForecastCsv.Read(Encoding.UTF8.GetBytes(text))).Message);

    private static byte[] OneRow(IEnumerable<string> fields) => Encoding.UTF8.GetBytes(CsvWriter.Write(
        fields.Select(JsonNamingPolicy.CamelCase.ConvertName), [fields.Select((_, i) => (object?)(i + 1))]));
}
