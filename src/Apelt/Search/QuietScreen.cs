namespace Apelt.Search;

/// <summary>
/// Finds the stretches that can hold an episode, for a cost that is the negative of a gain over the normal state and
/// depends on one centred sum. An optimal episode gains at least the penalties that removing it would save, which a
/// <see cref="Sieve{TLoss}"/> rules out for most segments. Where strong episodes lift the sums of all the long segments
/// around them, <see cref="Walls"/> cut the stretch into cells that are sifted one by one.
/// </summary>
/// <param name="sums">Prefix sums centred on the baseline.</param>
/// <param name="limits">The episode's loss, and the sums at which it reaches a gain.</param>
internal sealed class QuietScreen<TLoss>(PrefixSums sums, SumLimits<TLoss> limits)
    where TLoss : struct, ILoss
{
    // Below this the limits cost more to compute than the search does.
    private const int Shortest = 512;

    /// <summary>Disjoint stretches, in order, outside which the optimum is normal.</summary>
    public List<Stretch> Find(Stretch group, Rules rules, Work work)
    {
        double whole = rules.EpisodePenalty - rules.NormalPenalty;
        double inner = rules.Adjacent ? whole : rules.InnerPenalty;
        if (group.Length < Shortest || inner < 1 || (rules.Adjacent && rules.MinNormal > rules.MinEpisode))
            return [group];

        var sieve = new Sieve<TLoss>(sums, limits, Lowered(inner), work);
        List<Stretch> Sift(Stretch stretch, List<RowRange> cells)
        {
            var found = new Flagged(stretch, margin: rules.MinNormal);
            foreach (var cell in cells)
            {
                // An episode at an edge of the group has less to pay.
                bool hasEdge = (cell.Start == group.Start || cell.End == group.End) && rules.EpisodePenalty < inner;
                if (cell.Length < Shortest || sieve.IsBusy(cell))
                    found.Add(cell.Start, cell.End);
                else
                    sieve.Sift(cell, hasEdge ? Lowered(rules.EpisodePenalty) : null, found);
            }

            return found.Stretches;
        }

        var all = new RowRange(group.Start, group.End);
        List<Stretch> stretches = [];
        foreach (var stretch in sieve.GainOf(all) >= Lowered(whole) ? [group] : Sift(group, [all]))
        {
            // Many faint episodes make no walls, and are left to the chunks.
            bool stays = stretch.Length < Relay.Shortest(work) || sieve.IsBusy(new(stretch.Start, stretch.End), inner);
            var cells = stays ? [] : Walls.Cells(sums, limits.Loss, stretch, rules, inner);
            stretches.AddRange(cells.Count > 1 ? Sift(stretch, cells) : [stretch]);
        }

        return stretches;
    }

    private static double Lowered(double gain) => gain - 1e-6 - (1e-9 * Math.Abs(gain));
}
