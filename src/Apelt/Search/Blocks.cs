using System.Numerics;

namespace Apelt.Search;

/// <summary>
/// The shape of the tree of starts. Leaf i holds the starts 8i to 8i + 7, and a block is named by its level and its
/// first leaf.
/// </summary>
internal static class Blocks
{
    // Four children to a block: two would double the work of building blocks, and eight that of visiting them.
    public const int LevelBits = 2;

    [MethodImpl(Inline)]
    public static int Leaves(int level) => 1 << (level * LevelBits);

    /// <summary>The level of the largest block that has a border at a leaf and fits in the room.</summary>
    [MethodImpl(Inline)]
    public static int LevelAt(int leaf, int room) =>
        Math.Min(BitOperations.TrailingZeroCount(leaf), BitOperations.Log2((uint)room)) / LevelBits;
}
