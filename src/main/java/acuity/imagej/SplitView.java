package acuity.imagej;

import java.awt.Color;
import java.awt.Cursor;
import java.awt.Dimension;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.RenderingHints;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.awt.event.MouseWheelEvent;
import java.awt.image.BufferedImage;
import javax.swing.JComponent;
import org.jspecify.annotations.Nullable;

/** Two pictures of one area, parted by a line that the mouse drags. The wheel zooms. */
@SuppressWarnings("serial") // Swing components here are never serialised.
final class SplitView extends JComponent {
  private static final double MOST_ZOOM = 32;

  private @Nullable BufferedImage before;
  private @Nullable BufferedImage after;
  private boolean overlaid = true;
  private double split = 0.5;
  private double zoom = 1;

  /** The point that zooming holds still, as shares of the view. */
  private double focusX = 0.5;

  private double focusY = 0.5;

  SplitView(int width, int height) {
    setPreferredSize(new Dimension(width, height));
    setCursor(Cursor.getPredefinedCursor(Cursor.E_RESIZE_CURSOR));
    setToolTipText("Drag to move the divider. The wheel zooms.");
    MouseAdapter mouse =
        new MouseAdapter() {
          @Override
          public void mousePressed(MouseEvent event) {
            mouseDragged(event);
          }

          @Override
          public void mouseDragged(MouseEvent event) {
            split = Math.max(0, Math.min(1, (double) event.getX() / getWidth()));
            repaint();
          }

          @Override
          public void mouseWheelMoved(MouseWheelEvent event) {
            if (zoom == 1) {
              focusX = (double) event.getX() / getWidth();
              focusY = (double) event.getY() / getHeight();
            }
            zoom =
                Math.max(
                    1,
                    Math.min(MOST_ZOOM, zoom * Math.pow(1.25, -event.getPreciseWheelRotation())));
            repaint();
          }
        };
    addMouseListener(mouse);
    addMouseMotionListener(mouse);
    addMouseWheelListener(mouse);
  }

  /** Shows two pictures. If they are not of one area, the second becomes an inset of the first. */
  void setImages(BufferedImage left, BufferedImage right, boolean sameArea) {
    before = left;
    after = right;
    overlaid = sameArea;
    repaint();
  }

  @Override
  protected void paintComponent(Graphics graphics) {
    Graphics2D pen = (Graphics2D) graphics.create();
    pen.setColor(Color.DARK_GRAY);
    pen.fillRect(0, 0, getWidth(), getHeight());
    pen.setRenderingHint(
        RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
    if (before != null && after != null) {
      Rectangle place = place(before);
      draw(pen, before, place);
      if (overlaid) {
        int line = (int) (split * getWidth());
        caption(pen, "Before", 4);
        pen.clipRect(line, 0, getWidth(), getHeight());
        draw(pen, after, place);
        caption(pen, "After", getWidth() - pen.getFontMetrics().stringWidth("After") - 12);
        pen.setColor(Color.YELLOW);
        pen.fillRect(line, 0, 2, getHeight());
      } else {
        int side = getWidth() / 3;
        draw(pen, after, new Rectangle(0, 0, side, side));
        caption(pen, "PSF", 4);
      }
    }
    pen.dispose();
  }

  private Rectangle place(BufferedImage picture) {
    double fit =
        Math.min(
            (double) getWidth() / picture.getWidth(), (double) getHeight() / picture.getHeight());
    double left = (getWidth() - fit * picture.getWidth()) / 2;
    double top = (getHeight() - fit * picture.getHeight()) / 2;
    return new Rectangle(
        (int) (zoom * left + (1 - zoom) * focusX * getWidth()),
        (int) (zoom * top + (1 - zoom) * focusY * getHeight()),
        (int) (zoom * fit * picture.getWidth()),
        (int) (zoom * fit * picture.getHeight()));
  }

  private static void draw(Graphics2D pen, BufferedImage picture, Rectangle place) {
    pen.drawImage(picture, place.x, place.y, place.width, place.height, null);
  }

  private static void caption(Graphics2D pen, String text, int x) {
    pen.setColor(new Color(0, 0, 0, 160));
    pen.fillRect(
        x, 4, pen.getFontMetrics().stringWidth(text) + 8, pen.getFontMetrics().getHeight() + 2);
    pen.setColor(Color.WHITE);
    pen.drawString(text, x + 4, 5 + pen.getFontMetrics().getAscent());
  }
}
