using System.Collections;
using System.Management.Automation;
using MarkovPolytope.Codes;

namespace MarkovPolytope.Cmdlets.Binding;

/// <summary>Takes as a frame a line of letters, or a row or a copy from another session that has the Letters.</summary>
internal sealed class FrameAttribute : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData) =>
        ScriptValues.Unwrap(inputData) switch
        {
            AifvFrame frame => frame,
            string line => new AifvFrame(line),
            PSObject row
                when row.Properties[nameof(AifvFrame.Letters)]?.Value is string letters
                    && row.Properties[nameof(EncodedMessage.SymbolCount)] is null => new AifvFrame(
                letters,
                row.Properties[nameof(AifvFrame.Name)]?.Value as string
            ),
            IEnumerable items => items.Cast<object?>().Select(item => Transform(engineIntrinsics, item)).ToArray(),
            _ => inputData,
        };
}
