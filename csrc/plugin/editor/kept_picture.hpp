/* A copy of the last whole frame, so that the scope and the meters can be drawn again without all the rest.
 */
#pragma once

#include "OpenGL.hpp"

namespace sidsynth::editor {

/* Both need the window's OpenGL context, which takes the texture with it when it goes. */
class KeptPicture {
  public:
    void keep(DGL_NAMESPACE::Size<uint> window) {
        size = window;
        if (!texture)
            glGenTextures(1, &texture);
        glBindTexture(GL_TEXTURE_2D, texture);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
        glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 0, 0, size.getWidth(), size.getHeight(), 0);
        glBindTexture(GL_TEXTURE_2D, 0);
        /* An old graphics card may not take a texture of this size. */
        if (glGetError() != GL_NO_ERROR)
            size = {};
    }

    /* False if it has no picture of this size. */
    bool show(DGL_NAMESPACE::Size<uint> window) const {
        if (window != size)
            return false;
        glColor4f(1, 1, 1, 1);
        glBindTexture(GL_TEXTURE_2D, texture);
        glEnable(GL_TEXTURE_2D);
        glBegin(GL_TRIANGLE_STRIP);
        for (int corner = 0; corner < 4; corner++) {
            glTexCoord2i(corner % 2, 1 - corner / 2);
            glVertex2i(corner % 2 * size.getWidth(), corner / 2 * size.getHeight());
        }
        glEnd();
        glDisable(GL_TEXTURE_2D);
        glBindTexture(GL_TEXTURE_2D, 0);
        return true;
    }

  private:
    GLuint texture = 0;
    DGL_NAMESPACE::Size<uint> size;
};

} // namespace sidsynth::editor
