;;; yangls-beside.el --- yangls beside the one server that Eglot gives a buffer  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Eglot lets one server manage a buffer.  `yangls-beside-mode' leaves that
;; place to the user's XML or JSON server.  It shows the buffer to the yangls
;; that Eglot runs for the project's modules, and adds its answers to Flymake,
;; completion, ElDoc and Xref.

;;; Code:

(require 'flymake)
(require 'xref)
(require 'yangls)

(defvar yangls-beside-mode)

(defvar-local yangls-beside--server nil "The server that has this buffer open.")
(defvar-local yangls-beside--uri nil "The name under which it has.")
(defvar-local yangls-beside--version nil "The modification tick of the text that it has.")
(defvar-local yangls-beside--timer nil)
(defvar-local yangls-beside--diagnostics nil "As the server last sent them.")
(defvar-local yangls-beside--report nil "The function by which Flymake takes diagnostics.")

;;;; Positions, in UTF-16

(defun yangls-beside--width (char)
  "Return the number of code units in CHAR."
  (if (> char #xffff) 2 1))

(defun yangls-beside--position ()
  "Return point as a position of the protocol."
  (save-restriction
    (widen)
    (list :line (1- (line-number-at-pos))
          :character (apply #'+ (mapcar #'yangls-beside--width
                                        (buffer-substring-no-properties (line-beginning-position) (point)))))))

(defun yangls-beside--point (position)
  "Return the place in the buffer of POSITION."
  (save-excursion
    (save-restriction
      (widen)
      (goto-char (point-min))
      (forward-line (plist-get position :line))
      (let ((left (plist-get position :character)))
        (while (and (> left 0) (not (eolp)))
          (cl-decf left (yangls-beside--width (char-after)))
          (forward-char)))
      (point))))

(defun yangls-beside--region (object)
  "Return the range of OBJECT as a list of its start and its end."
  (let ((range (plist-get object :range)))
    (list (yangls-beside--point (plist-get range :start)) (yangls-beside--point (plist-get range :end)))))

(defun yangls-beside--apply (edits)
  "Apply the text EDITS to the buffer."
  (save-excursion
    (save-restriction
      (widen)
      (let ((placed (seq-map (lambda (edit) (cons (plist-get edit :newText) (yangls-beside--region edit))) edits)))
        (pcase-dolist (`(,text ,start ,end) (nreverse (seq-sort-by #'cadr #'< placed)))
          (delete-region start end)
          (goto-char start)
          (insert text))))))

;;;; The connection

(defun yangls-beside--running-server ()
  "Return the yangls that Eglot runs for the buffer's project."
  (seq-find (lambda (server) (and (cl-typep server 'yangls-eglot-server) (jsonrpc-running-p server)))
            (gethash (eglot--current-project) eglot--servers-by-project)))

(defun yangls-beside--start ()
  "Have Eglot start yangls as for a module, unless it runs."
  (unless (yangls-beside--running-server)
    (apply #'eglot--connect (let ((major-mode 'yangls-mode) (current-prefix-arg nil)) (eglot--guess-contact)))))

(defun yangls-beside--close ()
  "Take the buffer from its server."
  (when (and yangls-beside--server (jsonrpc-running-p yangls-beside--server))
    (jsonrpc-notify yangls-beside--server :textDocument/didClose `(:textDocument (:uri ,yangls-beside--uri))))
  (setq yangls-beside--server nil)
  (yangls-beside--show nil))

(defun yangls-beside--sync ()
  "Give the server the buffer's text, and return the server if there is one."
  (unless (and yangls-beside--server (jsonrpc-running-p yangls-beside--server))
    (yangls-beside--close))
  (let ((version (buffer-chars-modified-tick)))
    (cl-flet ((text () (save-restriction (widen) (buffer-substring-no-properties (point-min) (point-max)))))
      (cond ((not yangls-beside--server)
             (when (setq yangls-beside--server (and buffer-file-name (yangls-beside--running-server)))
               (setq yangls-beside--uri (yangls--uri buffer-file-name))
               (jsonrpc-notify yangls-beside--server :textDocument/didOpen
                               `(:textDocument (:uri ,yangls-beside--uri :version ,version :text ,(text)
                                                :languageId ,(downcase (or (file-name-extension buffer-file-name) "")))))))
            ((not (eql version yangls-beside--version))
             (jsonrpc-notify yangls-beside--server :textDocument/didChange
                             `(:textDocument (:uri ,yangls-beside--uri :version ,version)
                               :contentChanges [(:text ,(text))])))))
    (setq yangls-beside--version version)
    yangls-beside--server))

(defun yangls-beside--sync-when-idle (&rest _)
  "Send the text when typing pauses."
  (when yangls-beside--timer (cancel-timer yangls-beside--timer))
  (setq yangls-beside--timer
        (run-with-idle-timer eglot-send-changes-idle-time nil
                             (lambda (buffer)
                               (when (buffer-live-p buffer)
                                 (with-current-buffer buffer
                                   (when yangls-beside-mode
                                     ;; Eglot stops a server with its last module.
                                     (when eglot-autoshutdown (yangls-beside--start))
                                     (yangls-beside--sync)))))
                             (current-buffer))))

(defun yangls-beside--buffers ()
  "Return the buffers in `yangls-beside-mode'."
  (seq-filter (apply-partially #'buffer-local-value 'yangls-beside-mode) (buffer-list)))

(defun yangls-beside--on-connect (server)
  "Show the buffers to SERVER if it is a new yangls."
  (when (cl-typep server 'yangls-eglot-server)
    (dolist (buffer (yangls-beside--buffers))
      (with-current-buffer buffer (yangls-beside--sync)))))

(add-hook 'eglot-connect-hook #'yangls-beside--on-connect t)

(defun yangls-beside--ask (method &rest parameters)
  "Ask METHOD about point, with further PARAMETERS.
Return nil for a failure too, so that other sources have their turn."
  (when-let* ((server (yangls-beside--sync)))
    (with-demoted-errors "yangls: %S"
      (jsonrpc-request server method
                       `(:textDocument (:uri ,yangls-beside--uri) :position ,(yangls-beside--position) ,@parameters)
                       :cancel-on-input t))))

(cl-defmethod eglot-client-capabilities :around ((_server yangls-eglot-server))
  "Keep to pushed diagnostics and UTF-16, which is all that this mode knows."
  (let ((capabilities (copy-tree (cl-call-next-method))))
    (cl-remf (plist-get capabilities :textDocument) :diagnostic)
    (cl-remf capabilities :general)
    (cl-remf capabilities :offsetEncoding)
    capabilities))

;;;; Diagnostics

(defun yangls-beside--show (diagnostics)
  "Give Flymake the DIAGNOSTICS of the protocol."
  (setq yangls-beside--diagnostics diagnostics)
  (when (and yangls-beside--report flymake-mode)
    (save-restriction
      (widen)
      (funcall yangls-beside--report
               (seq-map (lambda (diagnostic)
                          (pcase-let ((`(,start ,end) (yangls-beside--region diagnostic)))
                            (flymake-make-diagnostic
                             (current-buffer) (min start (max (point-min) (1- (point-max)))) (max end (1+ start))
                             (pcase (plist-get diagnostic :severity) (1 :error) (2 :warning) (_ :note))
                             (format "yangls [%s]: %s" (plist-get diagnostic :code) (plist-get diagnostic :message)))))
                        diagnostics)
               ;; With a region, a report replaces the one before it.
               :region (cons (point-min) (point-max))))))

(defun yangls-beside--flymake (report &rest _)
  "Keep REPORT, by which Flymake takes diagnostics, and call it."
  (setq yangls-beside--report report)
  (yangls-beside--sync)
  (yangls-beside--show yangls-beside--diagnostics))

(cl-defmethod eglot-handle-notification :around
  ((server yangls-eglot-server) (_method (eql textDocument/publishDiagnostics)) &key uri diagnostics &allow-other-keys)
  "Keep Eglot from taking what SERVER says of data for the other server's word.
URI names the file that has the DIAGNOSTICS."
  (if (not (string-match-p "\\.\\(xml\\|jsonc?\\)\\'" (downcase uri)))
      (cl-call-next-method)
    (dolist (buffer (yangls-beside--buffers))
      (with-current-buffer buffer
        (when (and (eq server yangls-beside--server) (equal uri yangls-beside--uri))
          (yangls-beside--show diagnostics))))))

;;;; Completion

(defun yangls-beside--insert (item)
  "Make the edits of the completion ITEM."
  (let* ((edit (plist-get item :textEdit))
         (text (plist-get edit :newText))
         (region (yangls-beside--region edit))
         (start (copy-marker (car region) t))
         (end (copy-marker (cadr region) t))
         (expand (and (eql (plist-get item :insertTextFormat) 2) (eglot--snippet-expansion-fn))))
    (yangls-beside--apply (plist-get item :additionalTextEdits))
    (delete-region start end)
    (goto-char start)
    (if expand
        (funcall expand text)
      (let ((indentation (save-excursion
                           (back-to-indentation)
                           (buffer-substring-no-properties (line-beginning-position) (point)))))
        (insert (string-replace "\n" (concat "\n" indentation) text))))))

(defun yangls-beside--completion ()
  "Return the completions of yangls at point, or nil to let others answer."
  (when-let* ((items (append (plist-get (yangls-beside--ask :textDocument/completion) :items) nil)))
    (let* ((start (car (yangls-beside--region (plist-get (car items) :textEdit))))
           (typed (buffer-substring-no-properties start (point)))
           (table (mapcar (lambda (item) (cons (or (plist-get item :filterText) (plist-get item :label)) item)) items)))
      (list start (point)
            (lambda (text predicate action)
              (if (eq action 'metadata)
                  '(metadata (display-sort-function . identity))
                (complete-with-action action table text predicate)))
            :exclusive 'no
            :annotation-function (lambda (name) (concat " " (plist-get (cdr (assoc name table)) :detail)))
            :exit-function (lambda (name status)
                             (when (and (memq status '(finished sole)) (assoc name table))
                               ;; The item's ranges are those of the text that the server saw.
                               (delete-region start (point))
                               (insert typed)
                               (yangls-beside--insert (cdr (assoc name table)))))))))

;;;; Hover and definition

(defun yangls-beside--eldoc (callback &rest _)
  "Give ElDoc's CALLBACK what yangls says of point."
  (when-let* ((contents (plist-get (yangls-beside--ask :textDocument/hover) :contents)))
    (funcall callback (eglot--format-markup contents))
    t))

(defun yangls-beside--definitions ()
  "Return the places that define what is at point."
  (let ((found (yangls-beside--ask :textDocument/definition)))
    (if (consp found) (list found) (append found nil))))

(defun yangls-beside--xref ()
  "Be the Xref backend where yangls has the definition that is looked for."
  (and (not (memq this-command '(xref-find-references xref-find-apropos)))
       (yangls-beside--definitions)
       'yangls))

(cl-defmethod xref-backend-identifier-at-point ((_backend (eql yangls)))
  "Return a name for messages: the server goes by point."
  (or (thing-at-point 'symbol t) "this"))

(cl-defmethod xref-backend-identifier-completion-table ((_backend (eql yangls)))
  "Return no names: the server goes by point."
  nil)

(cl-defmethod xref-backend-definitions ((_backend (eql yangls)) identifier)
  "Return the definitions of the IDENTIFIER at point."
  (mapcar (lambda (place)
            (let ((start (plist-get (or (plist-get place :targetSelectionRange) (plist-get place :range)) :start))
                  (file (yangls--file (or (plist-get place :targetUri) (plist-get place :uri)))))
              (xref-make identifier
                         (xref-make-file-location file (1+ (plist-get start :line)) (plist-get start :character)))))
          (yangls-beside--definitions)))

;;;; Fixes

(defun yangls-fix ()
  "Choose and apply a fix of yangls for the fault at point."
  (interactive)
  (let* ((here (yangls-beside--position))
         (actions (yangls-beside--ask :textDocument/codeAction
                                      :range (list :start here :end here)
                                      :context '(:diagnostics [] :only ["quickfix"])))
         (choices (or (seq-map (lambda (action) (cons (plist-get action :title) (plist-get action :edit))) actions)
                      (user-error "No fix from yangls here")))
         (edit (cdr (assoc (completing-read "Fix: " choices nil t nil nil (caar choices)) choices))))
    ;; A fix of data changes that document alone.
    (yangls-beside--apply (or (cadr (plist-get edit :changes))
                              (plist-get (seq-first (plist-get edit :documentChanges)) :edits)))))

;;;; The mode

(defconst yangls-beside--sources
  '((flymake-diagnostic-functions . yangls-beside--flymake)
    (completion-at-point-functions . yangls-beside--completion)
    (eldoc-documentation-functions . yangls-beside--eldoc)
    (xref-backend-functions . yangls-beside--xref)))

(defun yangls-beside--add-sources ()
  "Put yangls first among the buffer's sources, some of which Eglot replaces."
  (pcase-dolist (`(,hook . ,function) yangls-beside--sources)
    (remove-hook hook function t)
    (add-hook hook function -50 t))
  (eldoc-mode 1)
  (if flymake-mode (flymake-start t) (flymake-mode 1)))

(defun yangls-beside--reopen ()
  "Show the buffer to the server under its new name."
  (yangls-beside--close)
  (yangls-beside--sync))

(defun yangls-beside--turn-off ()
  "Turn `yangls-beside-mode' off."
  (yangls-beside-mode -1))

(defconst yangls-beside--hooks
  '((eglot-managed-mode-hook . yangls-beside--add-sources)
    (after-change-functions . yangls-beside--sync-when-idle)
    (after-set-visited-file-name-hook . yangls-beside--reopen)
    (change-major-mode-hook . yangls-beside--turn-off)
    (kill-buffer-hook . yangls-beside--close)))

;;;###autoload
(define-minor-mode yangls-beside-mode
  "Check and complete this XML or JSON with yangls, beside any other server."
  :group 'yangls
  (if (not yangls-beside-mode)
      (progn
        (yangls-beside--close)
        (pcase-dolist (`(,hook . ,function) (append yangls-beside--hooks yangls-beside--sources))
          (remove-hook hook function t)))
    (pcase-dolist (`(,hook . ,function) yangls-beside--hooks)
      (add-hook hook function nil t))
    (yangls-beside--add-sources)
    ;; The file has to open even so.
    (with-demoted-errors "yangls: %S"
      (yangls-beside--start))
    (yangls-beside--sync)))

(provide 'yangls-beside)
;;; yangls-beside.el ends here
