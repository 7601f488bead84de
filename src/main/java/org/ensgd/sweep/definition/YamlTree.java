package org.ensgd.sweep.definition;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.Tag;

/**
 * Builds nodes from YAML's parser events. Working from events keeps each line number, constructs no
 * tagged object, and lets aliases be counted at their expanded size without expanding them.
 */
final class YamlTree {
  private static final long MOST_ALIASED_NODES = 100_000;
  private static final int LONGEST_VALUE = 1 << 16;
  private static final Set<String> NULLS = Set.of("~", "null", "Null", "NULL");

  private static final Pattern WORD_PROCESSORS_MARK =
      Pattern.compile("[“”„‘’\\u00a0\\u202f\\u200b]|.*?:[\\u00a0\\u202f]");

  private record Anchored(Node node, long size) {}

  private final String source;
  private final boolean hasLines;
  private final String text;
  private final Iterator<Event> events;
  private final Map<String, Anchored> anchors = new HashMap<>();
  private long nodes;
  private long aliasedNodes;
  private int lastScalarEnd = -2;

  private YamlTree(String text, String source, boolean hasLines) {
    this.source = source;
    this.hasLines = hasLines;
    this.text = text;
    // The parser copies its window at each refill, which is quadratic in a word's length.
    LoadSettings settings =
        LoadSettings.builder()
            .setCodePointLimit(Integer.MAX_VALUE)
            .setBufferSize(text.length() + 1)
            .build();
    this.events = new Parse(settings).parseString(text).iterator();
  }

  static Node ofFile(String text, String source) {
    return new YamlTree(text, source, true).document();
  }

  static Node ofArgument(String text, String source) {
    return new YamlTree(text, source, false).document();
  }

  private Node document() {
    try {
      Node root = new Node.Scalar("", new Place(source, 0), false);
      while (events.hasNext()) {
        Event event = events.next();
        if (event instanceof NodeEvent) {
          Node next = node(event, 0);
          if (!root.isAbsent() && !next.isAbsent()) {
            throw next.place().error("a second YAML document starts; keep one sweep in a file");
          }
          root = next.isAbsent() ? root : next;
        }
      }
      return root;
    } catch (MarkedYamlEngineException wrong) {
      Place place = place(wrong.getProblemMark());
      Place start = place(wrong.getContextMark());
      String context =
          start.line() > 0 && !start.equals(place)
              ? " " + wrong.getContext() + " that starts on line " + start.line()
              : "";
      throw place.error(
          "not valid YAML: "
              + wrong.getProblem()
              + context
              + "; check the indentation (spaces only), colons, brackets and quotes");
    } catch (ReaderException wrong) {
      int at = Math.max(0, text.indexOf(wrong.getCodePoint()));
      int line = 1 + (int) text.chars().limit(at).filter(letter -> letter == '\n').count();
      throw new Place(source, hasLines ? line : 0)
          .error("holds a control character; save the sweep as plain text");
    } catch (YamlEngineException | NumberFormatException wrong) {
      throw new Place(source, 0).error("not valid YAML: " + wrong.getMessage());
    }
  }

  private Node node(Event event, int depth) {
    Place place = place(event.getStartMark());
    if (depth > Node.DEEPEST) {
      throw place.error("is nested more than " + Node.DEEPEST + " levels deep");
    }
    if (event instanceof AliasEvent alias) {
      return aliased(alias.getAlias().getValue(), place);
    }
    long before = nodes++;
    Node node;
    if (event instanceof ScalarEvent scalar) {
      node = scalar(scalar, place);
    } else if (event.getEventId() == Event.ID.SequenceStart) {
      node = items(place, depth);
    } else {
      node = fields(place, depth);
    }
    Anchored anchored = new Anchored(node, nodes - before);
    ((NodeEvent) event).getAnchor().ifPresent(anchor -> anchors.put(anchor.getValue(), anchored));
    return node;
  }

  private Node aliased(String name, Place place) {
    Anchored target = anchors.get(name);
    if (target == null) {
      throw place.error("the alias *" + name + " needs a complete &" + name + " above it");
    }
    nodes += target.size();
    aliasedNodes += target.size();
    if (aliasedNodes > MOST_ALIASED_NODES) {
      throw place.error("aliases expand to more than 100,000 values; use fewer aliases");
    }
    return target.node();
  }

  private Node scalar(ScalarEvent event, Place place) {
    if (event.isPlain() && WORD_PROCESSORS_MARK.matcher(event.getValue()).lookingAt()) {
      throw place.error(
          "has a curly quote or a no-break space, which YAML takes for text; type a plain one");
    }
    int start = event.getStartMark().map(Mark::getIndex).orElse(0);
    boolean afterBareComma = start == lastScalarEnd + 1;
    lastScalarEnd = event.getEndMark().map(Mark::getIndex).orElse(0);
    if (event.getValue().length() > LONGEST_VALUE) {
      throw place.error(
          "a value is longer than 65,536 characters; put it in a file, and name that");
    }
    boolean quoted =
        !event.isPlain() || event.getTag().filter(Tag.STR.getValue()::equals).isPresent();
    boolean absent = !quoted && NULLS.contains(event.getValue());
    return new Node.Scalar(absent ? "" : event.getValue(), place, afterBareComma, quoted);
  }

  private Node items(Place place, int depth) {
    List<Node> items = new ArrayList<>();
    for (Event next = events.next(); next instanceof NodeEvent; next = events.next()) {
      items.add(node(next, depth + 1));
    }
    return new Node.Items(items, place);
  }

  private Node fields(Place place, int depth) {
    Node.Fields fields = new Node.Fields(new LinkedHashMap<>(), place);
    for (Event next = events.next(); next instanceof NodeEvent; next = events.next()) {
      Node key = node(next, depth + 1);
      fields.add(key.asText("a key"), node(events.next(), depth + 1), key.place());
    }
    Node.Field merged = fields.fields().remove("<<");
    if (merged != null) {
      for (Node other : merged.value().asList()) {
        other.asFields("a merge (<<)").fields().forEach(fields.fields()::putIfAbsent);
      }
    }
    return fields;
  }

  private Place place(Optional<Mark> mark) {
    return new Place(source, hasLines ? mark.map(at -> at.getLine() + 1).orElse(0) : 0);
  }
}
