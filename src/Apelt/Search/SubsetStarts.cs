using static Apelt.Search.Blocks;

namespace Apelt.Search;

/// <summary>
/// The starts of episodes that choose their columns, in a tree of <see cref="Blocks"/>. Anchors do not hold for their
/// cost, so a block is opened unless <see cref="SubsetBounds"/> rules it out, and none is dropped for good.
/// </summary>
internal sealed class SubsetStarts(SubsetCost cost, double[] values, Stretch stretch, Rules rules) : Starts
{
    // A block's bound seldom holds nearer than this many times its own length.
    private const int Distance = 2;

    private readonly SubsetBounds _bounds = new(cost);
    private int _champion = -1;
    private long _evaluations;

    public override long Evaluations => _evaluations + _bounds.Evaluations;

    public override int Horizon(int batch) => 0;

    [MethodImpl(Hot), SkipLocalsInit]
    public override void OfferOlder(int batch, ref Best best)
    {
        int firstEnd = (batch * Width) + 1, lastStart = Math.Min(firstEnd - 1, firstEnd + Width - 1 - rules.MinEpisode);
        int low = Math.Max(0, (firstEnd - rules.MaxEpisode) / Width), high = Math.Max(low, (lastStart + 1) >> 3);

        // The likeliest winner goes first, so that the blocks meet a low limit.
        if (_champion >= 0)
            OfferEach(_champion, _champion + 1, firstEnd, ref best);
        OfferEach(high * Width, lastStart + 1, firstEnd, ref best);
        for (int level = LevelAt(high, high - low); high > low;)
        {
            int leaf = high - Leaves(level);
            bool isOpen = batch - high < Distance * Leaves(level) || !RulesOut(leaf, high, firstEnd, ref best);
            if (isOpen && level-- > 0)
                continue;
            if (isOpen)
                OfferEach(leaf * Width, high * Width, firstEnd, ref best);
            high = leaf;
            level = LevelAt(high, high - low);
        }
    }

    public override void OfferNewer(int batch, ref Best best) =>
        OfferEach((batch * Width) + 1, ((batch + 1) * Width) + 1 - rules.MinEpisode, (batch * Width) + 1, ref best);

    public override int Coast(int batch, int endBatch, double least, double floor, double cutoff) => batch;

    public override void Close(int batch, in Best best, int exactStarts)
    {
        if (best.Found != 0)
            _champion = (int)best.Start[int.Log2(best.Found)];
    }

    [MethodImpl(Hot), SkipLocalsInit]
    private bool RulesOut(int leaf, int high, int firstEnd, ref Best best)
    {
        _evaluations++;
        Vec penalty = All(rules.EpisodePenalty), needed = Rules.WithMargin(best.Limit) - penalty;
        var block = values.AsSpan((leaf * Width)..(high * Width));
        return best.Skip(
            _bounds.Bound(block, stretch.Start + (leaf * Width), stretch.Start + firstEnd, needed) + penalty, slack: 1);
    }

    [MethodImpl(Hot), SkipLocalsInit]
    private void OfferEach(int from, int to, int firstEnd, ref Best best)
    {
        for (int t = from; t < to; t++, _evaluations++)
        {
            var spans = Spans.From(stretch.Start + t, stretch.Start + firstEnd);
            Vec value = All(values[t]) + cost.Of(spans) + All(rules.EpisodePenalty);
            Vec isAllowed = AtMost(All(rules.MinEpisode), spans.Length) & AtMost(spans.Length, All(rules.MaxEpisode));
            best.Offer(Choose(isAllowed, value, All(Infinity)), All(t));
        }
    }
}
