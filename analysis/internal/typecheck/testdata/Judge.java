import com.sun.source.tree.*;
import com.sun.source.util.*;
import com.sun.tools.javac.code.Type;
import java.io.*;
import java.nio.charset.StandardCharsets;
import java.util.*;
import java.util.stream.*;
import javax.lang.model.element.*;
import javax.lang.model.type.*;
import javax.lang.model.util.Types;
import javax.tools.*;

/**
 * Prints what javac makes of each expression: its span, erased type, constant and target.
 * The arguments are javac's options, then "--", then the files.
 */
public class Judge extends TreePathScanner<Void, Void> {
    private static final PrintWriter out = new PrintWriter(new BufferedOutputStream(System.out));
    private final Trees trees;
    private final Types types;

    private Judge(JavacTask task) {
        trees = Trees.instance(task);
        types = task.getTypes();
    }

    public static void main(String[] arguments) throws IOException {
        List<String> all = List.of(arguments);
        int split = all.indexOf("--");
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        // One character to a byte, so that offsets are bytes.
        StandardJavaFileManager files = compiler.getStandardFileManager(null, null, StandardCharsets.ISO_8859_1);
        DiagnosticCollector<JavaFileObject> diagnostics = new DiagnosticCollector<>();
        JavacTask task = (JavacTask) compiler.getTask(null, files, diagnostics, all.subList(0, split), null,
                files.getJavaFileObjectsFromStrings(all.subList(split + 1, all.size())));
        Iterable<? extends CompilationUnitTree> units = task.parse();
        task.analyze();
        for (Diagnostic<?> diagnostic : diagnostics.getDiagnostics()) {
            if (diagnostic.getKind() == Diagnostic.Kind.ERROR) {
                throw new IllegalArgumentException(diagnostic.toString());
            }
        }
        for (CompilationUnitTree unit : units) {
            out.println("file\t" + unit.getSourceFile().getName());
            new Judge(task).scan(unit.getTypeDecls(), new TreePath(unit));
        }
        out.flush();
    }

    private void scan(List<? extends Tree> declarations, TreePath unit) {
        for (Tree declaration : declarations) {
            scan(new TreePath(unit, declaration), null);
        }
    }

    @Override
    public Void visitAnnotation(AnnotationTree tree, Void unused) {
        return null;
    }

    @Override
    public Void scan(Tree tree, Void unused) {
        if (tree instanceof ExpressionTree) {
            print(new TreePath(getCurrentPath(), tree));
        }
        return super.scan(tree, unused);
    }

    private void print(TreePath path) {
        Tree tree = path.getLeaf();
        long start = trees.getSourcePositions().getStartPosition(path.getCompilationUnit(), tree);
        long end = trees.getSourcePositions().getEndPosition(path.getCompilationUnit(), tree);
        TypeMirror type = trees.getTypeMirror(path);
        if (end <= start || type == null || type.getKind() == TypeKind.EXECUTABLE || type.getKind() == TypeKind.PACKAGE) {
            return;
        }
        boolean calls = tree instanceof MethodInvocationTree || tree instanceof NewClassTree || tree instanceof MemberReferenceTree;
        String target = calls ? target((ExecutableElement) trees.getElement(path)) : "";
        out.println(start + "\t" + end + "\t" + erasure(type) + "\t" + constant(((Type) type).constValue()) + "\t" + target);
    }

    private static String constant(Object value) {
        if (value instanceof String text) {
            return text.chars().mapToObj(Integer::toString).collect(Collectors.joining(" ", "[", "]"));
        }
        if (value instanceof Float || value instanceof Double) {
            return "bits " + Double.doubleToLongBits(((Number) value).doubleValue());
        }
        return Objects.toString(value, "");
    }

    private String target(ExecutableElement method) {
        String parameters = method.getParameters().stream()
                .map(parameter -> erasure(types.erasure(parameter.asType()))).collect(Collectors.joining(","));
        return name(method.getEnclosingElement()) + "#" + method.getSimpleName() + "(" + parameters + ")";
    }

    /** The order of an intersection's interfaces is arbitrary in javac, so all its parts are given. */
    private String erasure(TypeMirror type) {
        SortedSet<String> parts = new TreeSet<>();
        addBounds(type, parts);
        if (parts.size() > 1) {
            parts.remove("java.lang.Object");
        }
        return String.join("&", parts);
    }

    private void addBounds(TypeMirror type, Set<String> parts) {
        switch (type.getKind()) {
            case TYPEVAR -> addBounds(((TypeVariable) type).getUpperBound(), parts);
            case INTERSECTION -> ((IntersectionType) type).getBounds().forEach(bound -> addBounds(bound, parts));
            case UNION -> addUnion((Type.UnionClassType) type, parts);
            case ARRAY -> parts.add(erasure(((ArrayType) type).getComponentType()) + "[]");
            case DECLARED -> parts.add(name(types.asElement(type)));
            default -> parts.add(type.getKind().name().toLowerCase(Locale.ROOT));
        }
    }

    private void addUnion(Type.UnionClassType union, Set<String> parts) {
        addBounds(union.tsym.type, parts);
    }

    private static String name(Element type) {
        Element owner = type.getEnclosingElement();
        if (owner instanceof PackageElement p) {
            return (p.isUnnamed() ? "" : p.getQualifiedName() + ".") + type.getSimpleName();
        }
        boolean isMember = owner instanceof TypeElement && !type.getSimpleName().isEmpty();
        return (isMember ? name(owner) + "." : "local ") + type.getSimpleName();
    }
}
