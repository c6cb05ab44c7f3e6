package com.example;

import org.commonmark.parser.Parser;
import org.commonmark.renderer.html.HtmlRenderer;

public class Main {
  public static void main(String[] arguments) {
    String page = "# Title\n\n> A *quote* with `code`\n\n- an [item](x)\n\n---\n".repeat(1000);
    String html = HtmlRenderer.builder().build().render(Parser.builder().build().parse(page));
    System.out.println(html.length() + " " + html.hashCode());
  }
}
