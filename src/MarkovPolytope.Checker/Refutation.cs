using System.Runtime.CompilerServices;

namespace MarkovPolytope.Checker;

/// <summary>A proof is too large to check, under the limits of the checker.</summary>
/// <param name="message">Which limit it passes.</param>
public sealed class ProofLimitException(string message) : Exception(message);

/// <summary>A well-formed proof is wrong. It ends the check, and becomes the verdict's reason.</summary>
internal sealed class Refutation(string message) : Exception(message)
{
    public static void Unless(bool holds, [InterpolatedStringHandlerArgument(nameof(holds))] ref Wording reason)
    {
        if (!holds)
        {
            throw new Refutation(reason.ToString());
        }
    }

    /// <summary>Words a reason only if it is needed.</summary>
    [InterpolatedStringHandler]
    internal ref struct Wording(int literalLength, int formattedCount)
    {
        private DefaultInterpolatedStringHandler text =
            formattedCount < 0 ? default : new(literalLength, formattedCount);

        public Wording(int literalLength, int formattedCount, bool holds, out bool isNeeded)
            : this(literalLength, holds ? -1 : formattedCount) => isNeeded = !holds;

        public void AppendLiteral(string value) => text.AppendLiteral(value);

        public void AppendFormatted<T>(T value) => text.AppendFormatted(value);

        public override string ToString() => text.ToStringAndClear();
    }
}
