using System.Globalization;
using System.Text;

namespace MarkovPolytope.Formats.Pictures;

/// <summary>A TikZ picture in a file that compiles by itself, and can also be input in a paper. Lengths are points.</summary>
/// <param name="styles">The picture's options, one on a line.</param>
internal sealed class TikzFile(string styles)
{
    public const double TextWidth = 430;

    // The width of the text in LaTeX's plain article.
    private const double NarrowestTitle = 345;

    // A PDF page ends at 14,400 points, and TeX's lengths at 16,383.
    private const double LongestSide = 14_000;

    // TeX holds a whole picture in its 5 million words of memory. LaTeX and TikZ take 2 million of them, and our
    // statements up to 6 for each character.
    private const int MostCharacters = 400_000;

    // LaTeX lets \@nodocument be \relax at \begin{document}, which tells whether a document is already under way.
    private const string Opening = """
        % Made by MarkovPolytope. Compile this file by itself, or \input it in a document that has \usepackage{tikz}.
        \expandafter\ifx\csname @nodocument\endcsname\relax
          \let\MarkovPictureEnd\relax
        \else
          \documentclass{article}
          \usepackage{tikz}
          \begin{document}
          \ifdefined\pdfpagewidth\else \let\pdfpagewidth\pagewidth \let\pdfpageheight\pageheight \fi
          \def\MarkovPictureEnd{\egroup % The page is cut to the size of the picture.
            \pdfpagewidth=\dimexpr\wd0+8pt\relax \pdfpageheight=\dimexpr\ht0+\dp0+8pt\relax
            \hoffset=\dimexpr4pt-1in\relax \voffset=\hoffset \shipout\box0 \end{document}}
          \setbox0=\hbox\bgroup
        \fi
        \providecommand{\MarkovUnicode}[1]{\texttt{<U+#1>}}%
        \begin{tikzpicture}[x=1pt, y=-1pt, font=\fontsize{8}{10}\selectfont,
          title/.style={anchor=south west, inner sep=0pt, font=\fontsize{9}{11}\selectfont, align=flush left},
        """;

    private const string Closing = """
        \end{tikzpicture}%
        \MarkovPictureEnd

        """;

    private readonly StringBuilder body = new();

    public static string Length(double points) => (Math.Round(points, 2) + 0.0).ToString(CultureInfo.InvariantCulture);

    public static string At(double x, double y) => $"({Length(x)},{Length(y)})";

    public static void RequireRoom(double width, double height)
    {
        if (Math.Max(width, height) > LongestSide)
        {
            throw FormatErrors.NotDrawable.With(
                $"The picture would be {Math.Max(width, height) / 2845:0.0} m long, more than TeX can draw. Use .svg."
            );
        }
    }

    public void Add(string statement)
    {
        if (body.Append("  ").Append(statement).Append('\n').Length > MostCharacters)
        {
            throw FormatErrors.NotDrawable.With(
                $"The picture would take more than {MostCharacters:N0} characters of TikZ, too many for TeX's memory. Use .svg."
            );
        }
    }

    /// <summary>Puts the title above all that is drawn so far, and wraps it at the given width.</summary>
    public void AddTitle(string title, double width)
    {
        double wrap = Math.Max(width, NarrowestTitle);
        string options = 9 * TexText.WidthOf(title) > wrap ? $", text width={Length(wrap)}pt" : "";
        Add("% The title. Delete it if the figure has a caption.");
        Add($@"\node[title{options}] at ([yshift=10pt]current bounding box.north west) {{{TexText.Caption(title)}}};");
    }

    public override string ToString() =>
        $"{Opening}\n  {styles.ReplaceLineEndings("\n  ")}]\n{body}{Closing}".ReplaceLineEndings("\n");
}
