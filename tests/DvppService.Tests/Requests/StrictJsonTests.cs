using System.ComponentModel.DataAnnotations;
using System.Text;
using System.Text.Json;
using DvppService.Requests;
using DvppService.Studies;
using FluentValidation;

namespace DvppService.Tests.Requests;

public sealed class StrictJsonTests
{
    [Fact]
    public void A_valid_study_reads_as_the_framework_reads_it()
    {
        var bytes = File.ReadAllBytes(Repository.PathOf("examples/gb-sized.json"));

        var strict = StrictJson.Read(bytes, StudyValidator.Instance);

        var reference = JsonSerializer.Deserialize<StudyRequest>(bytes, ApiJson.Options);
        Assert.Equal(JsonSerializer.Serialize(reference, ApiJson.Options), JsonSerializer.Serialize(strict, ApiJson.Options));
    }

    [Fact]
    public void Every_kind_of_field_is_read()
    {
        var sample = Read("""
            {"size": -1.5e2, "count": 3.0, "flag": true, "name": "Zoë", "units": "Physical", "at": "2030-01-31T14:00:00+01:00",
             "times": [1, null], "samples": [0.5], "buses": {"a b": 4}, "child": {"size": 1}}
            """);

        Assert.Equal(
            (-150, 3, true, "Zoë", UnitSystem.Physical), (sample.Size, sample.Count, sample.Flag, sample.Name, sample.Units));
        Assert.Equal(new DateTimeOffset(2030, 1, 31, 13, 0, 0, TimeSpan.Zero), sample.At);
        Assert.Equal([1, null], sample.Times!);
        Assert.Equal([0.5], sample.Samples!);
        Assert.Equal(4, sample.Buses!["a b"]);
        Assert.Equal(1, sample.Child!.Size);
    }

    [Fact]
    public void Null_in_an_optional_field_leaves_its_default() => Assert.Equal(7, Read("""{"size": 1, "count": null}""").Count);

    [Theory]
    [InlineData("""{}""", "size", "Is required")]
    [InlineData("""{"size": null}""", "size", "Is required")]
    [InlineData("""{"size": 1, "size": 1}""", "size", "more than once")]
    [InlineData("""{"size": 1, "\u0073ize": 2}""", "size", "more than once")]
    [InlineData("""{"size": "1.5"}""", "size", "without the quotes")]
    [InlineData("""{"size": "NaN"}""", "size", "finite")]
    [InlineData("""{"size": 1e999}""", "size", "finite")]
    [InlineData("""{"size": {"value": [1]}}""", "size", "not an object")]
    [InlineData("""{"size": 1, "count": 2.5}""", "count", "whole number")]
    [InlineData("""{"size": 1, "count": 1e10}""", "count", "whole number")]
    [InlineData("""{"size": 1, "flag": 1}""", "flag", "true or false")]
    [InlineData("""{"size": 1, "name": 7}""", "name", "with the quotes")]
    [InlineData("""{"size": 1, "name": "\ud800"}""", "name", "Unicode")]
    [InlineData("""{"size": 1, "\ud800": 1}""", "['?']", "not a known field")]
    [InlineData("""{"size": 1, "units": "per_unit"}""", "units", "Did you mean 'perUnit'?")]
    [InlineData("""{"size": 1, "units": 0}""", "units", "'perUnit' or 'physical'")]
    [InlineData("""{"size": 1, "at": "2030-01-31T14:00:00"}""", "at", "offset")]
    [InlineData("""{"size": 1, "at": "2030-01-31"}""", "at", "offset")]
    [InlineData("""{"size": 1, "samples": [1, null]}""", "samples[1]", "not null")]
    [InlineData("""{"size": 1, "samples": 1}""", "samples", "a list")]
    [InlineData("""{"size": 1, "buses": {"a": 1, "a": 2}}""", "buses.a", "more than once")]
    [InlineData("""{"size": 1, "buses": {"a.b": "x"}}""", "buses['a.b']", "whole number")]
    [InlineData("""{"size": 1, "Count": 1}""", "Count", "Did you mean 'count'?")]
    [InlineData("""{"size": 1, "child": {"size": 1, "smaples": []}}""", "child.smaples", "Did you mean 'samples'?")]
    [InlineData("""{"size": 1, "colour": 1}""", "colour", "The fields here are size, count")]
    [InlineData("""[{"size": 1}]""", "$", "not a list")]
    [InlineData("""null""", "$", "not null")]
    [InlineData(" \n", "$", "empty")]
    [InlineData("{\n  \"size\": NaN\n}", "$", "line 2, column 11. Numbers must be finite")]
    [InlineData("{\"size\": 1 // MW\n}", "$", "no comments")]
    [InlineData("""{"size": 1,}""", "$", "trailing comma")]
    [InlineData("""{"size": 1""", "$", "line 1")]
    [InlineData("""{"size": 1} {"size": 2}""", "$", "column 13")]
    public void A_fault_is_named_by_its_path(string json, string path, string words)
    {
        var error = Assert.Single(Refusal(json).Errors!);

        Assert.Equal(path, error.Key);
        Assert.Contains(words, Assert.Single(error.Value), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    public void Unicode_is_read_as_Windows_saves_it(string name, bool hasMark)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] bytes = [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes("""{"size": 1, "name": "Zoë"}""")];

        Assert.Equal("Zoë", StrictJson.Read(bytes, new InlineValidator<Sample>()).Name);
    }

    [Fact]
    public void Text_in_a_legacy_code_page_is_a_fault_and_not_garbled()
    {
        var draft = StrictJson.Draft<Sample>(Encoding.Latin1.GetBytes("""{"size": 1, "name": "Zoë"}"""));

        Assert.Contains("UTF-8", draft.Faults.ByPath()["name"][0], StringComparison.Ordinal);
    }

    [Fact]
    public void Deep_nesting_is_refused() =>
        Assert.Contains("depth", Refusal($$"""{"size": {{new string('[', 5000)}}""").Detail, StringComparison.Ordinal);

    [Fact]
    public void A_list_past_its_limit_is_too_large()
    {
        var problem = Refusal("""{"size": 1, "times": [1, 2, 3, 4]}""");

        Assert.Equal((413, 3), (problem.Status, problem.Limit));
    }

    [Fact]
    public void Only_the_first_hundred_faults_are_listed()
    {
        var problem = Refusal($$"""{"size": 1, "samples": [{{string.Join(',', Enumerable.Repeat("true", 5000))}}]}""");

        Assert.Equal(100, problem.Errors!.Count);
        Assert.Contains("more than 100 faults", problem.Detail, StringComparison.Ordinal);
    }

    private static Sample Read(string json) => StrictJson.Read(Encoding.UTF8.GetBytes(json), new InlineValidator<Sample>());

    private static Problem Refusal(string json) => Assert.Throws<RequestException>(() => Read(json)).Problem;

    internal sealed record Sample
    {
        public required double Size { get; init; }

        public int Count { get; init; } = 7;

        public bool Flag { get; init; }

        public string? Name { get; init; }

        public UnitSystem? Units { get; init; }

        public DateTimeOffset? At { get; init; }

        [MaxLength(3)]
        public IReadOnlyList<double?>? Times { get; init; }

        public double[]? Samples { get; init; }

        public IReadOnlyDictionary<string, int>? Buses { get; init; }

        public Sample? Child { get; init; }
    }
}
