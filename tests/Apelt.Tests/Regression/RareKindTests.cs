using Apelt.Bench;

namespace Apelt.Tests.Regression;

public class RareKindTests
{
    [Theory, InlineData("new pattern"), InlineData("clock change"), InlineData("frozen"), InlineData("stairs")]
    public void Most_series_of_a_kind_have_just_their_episodes(string name)
    {
        var draw = Array.Find(Rarities.Kinds, kind => kind.Name == name).Draw;
        Assert.InRange(Enumerable.Range(0, 8).Count(seed => draw(new(seed)).IsFound(new())), 7, 8);
    }
}
