using Apelt.Tables.Results;

namespace Apelt.Service.Jobs;

/// <summary>What a fit file keeps of one series.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Fit">Its fit.</param>
/// <param name="Zone">The zone that its file gave it.</param>
/// <param name="Conventions">How its cells were read.</param>
/// <param name="Panel">The normals with which it was compared.</param>
internal sealed record Learned(string Name, Fit Fit, string? Zone, Conventions Conventions, PanelOfNormals? Panel)
{
    public static Learned Of(Analysis one) =>
        new(one.Name, one.Detection.Fit, one.Input.FileZone, one.Input.Conventions, one.Input.Panel);
}
